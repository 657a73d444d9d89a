use std::fs;
use std::time::Duration;

use ladle_campaign::{Error, Store, SyncOptions};

use crate::mock::{Answer, serve, serve_with_tls};
use crate::support::{KEY, SECRET, Site, eager, eventually, finding, options, run, variables};

const URL: &str = "s3://bucket/night";

fn assert_says(message: &str, expected: &str) {
    assert!(message.contains(expected), "{message}");
    assert!(!message.contains(KEY) && !message.contains(SECRET), "{message}");
}

#[test]
fn a_refusal_fails_at_the_first_request() {
    for (status, code, advice) in [
        (403, "InvalidAccessKeyId", "credentials are wrong"),
        (403, "SignatureDoesNotMatch", "credentials are wrong"),
        (400, "ExpiredToken", "renew"),
        (404, "NoSuchBucket", "bucket does not exist"),
        (301, "PermanentRedirect", "AWS_REGION"),
    ] {
        let (endpoint, state) = serve(Answer::Fail(status, code));
        let site = Site::s3(URL, &endpoint, SECRET);
        let starting = site.start(&site.folder(), options("0/1")).unwrap_err();
        let pulling = site.store.pull(&site.folder()).unwrap_err();
        for error in [starting, pulling] {
            assert!(matches!(error, Error::Refused { .. }), "{error}");
            assert_says(&format!("{error} {error:?} {:?}", site.store), advice);
        }
        assert_eq!(state.lock().unwrap().requests, 2);
    }
}

#[test]
fn a_missing_permission_is_named_at_the_start() {
    for (request, permission) in [
        ("PUT ", "s3:PutObject"),
        ("list-type", "s3:ListBucket"),
        ("GET /bucket/night/", "s3:GetObject"),
    ] {
        let site = Site::s3(URL, &serve(Answer::Deny(request)).0, SECRET);
        let options = SyncOptions { exchange: false, ..options("0/1") };
        assert_says(&site.start(&site.folder(), options).unwrap_err().to_string(), permission);
    }
}

#[test]
fn each_later_refusal_is_told_when_it_happens() {
    let (endpoint, state) = serve(Answer::Accept);
    let site = Site::s3(URL, &endpoint, SECRET);
    let (syncer, warnings) = site.start(&site.folder(), eager("0/2")).unwrap();
    for (answer, expected) in [
        (Answer::Fail(400, "ExpiredToken"), "renew"),
        (Answer::Deny("list-type"), "s3:ListBucket"),
        // There is nothing to publish, so only a check finds this.
        (Answer::Deny("PUT "), "s3:PutObject"),
        (Answer::Accept, "works again"),
    ] {
        state.lock().unwrap().answer = answer;
        assert_says(&warnings.recv_timeout(Duration::from_secs(60)).unwrap(), expected);
    }
    syncer.finish().unwrap();
}

#[test]
fn a_report_outlasts_throttling() {
    let (endpoint, state) = serve(Answer::Throttle(5));
    let site = Site::s3(URL, &endpoint, SECRET);
    let error = site.store.pull(&site.folder()).unwrap_err();
    assert!(matches!(error, Error::Empty { .. }), "{error}");
    state.lock().unwrap().answer = Answer::Throttle(4);
    site.store.pull_corpus(&site.folder()).unwrap();
}

#[test]
fn a_certificate_is_refused_at_the_start_unless_the_bundle_has_it() {
    let (endpoint, certificate) = serve_with_tls();
    let site = Site::s3(URL, &endpoint, SECRET);
    let error = site.start(&site.folder(), options("0/1")).unwrap_err();
    assert_says(&error.to_string(), "AWS_CA_BUNDLE");

    let path = site.root.path().join("bundle.pem");
    let other = serve_with_tls().1;
    for (bundle, is_trusted) in [
        (format!("{other}{certificate}"), true),
        (format!("\u{FEFF}{}", certificate.replace('\n', "\r\n")), true),
        (certificate.replace('\n', "\r"), true),
        (other, false),
    ] {
        fs::write(&path, bundle).unwrap();
        let bundle = [("AWS_CA_BUNDLE", path.to_str().unwrap())];
        let site = Site::s3_with(URL, &endpoint, SECRET, &bundle);
        match site.start(&site.folder(), options("0/1")) {
            Ok((_, warnings)) => assert!(is_trusted && warnings.try_recv().is_err()),
            Err(error) => assert!(!is_trusted, "{error}"),
        }
    }
}

#[test]
fn an_outage_warns_once_and_loses_nothing() {
    let (endpoint, state) = serve(Answer::HangUp);
    let site = Site::s3(URL, &endpoint, SECRET);
    let folder = site.folder();
    let (syncer, warnings) = site.start(&folder, eager("0/1")).unwrap();
    let found = finding("<b>", "a");
    folder.put_finding(&found).unwrap();
    folder.put_run(&run("a", 1)).unwrap();
    eventually("several syncs fail", || state.lock().unwrap().requests > 9);
    state.lock().unwrap().answer = Answer::Accept;
    assert_says(&warnings.recv().unwrap(), "cannot reach");
    assert_says(&warnings.recv().unwrap(), "works again");
    syncer.finish().unwrap();

    let state = state.lock().unwrap();
    let wrote = |start: &str| state.written.iter().any(|(path, _)| path.starts_with(start));
    assert!(wrote(&format!("/bucket/night/findings/{}/", found.id)));
    assert!(wrote("/bucket/night/runs/"));
    assert_eq!(site.store.traffic().requests(), state.requests);
}

#[test]
fn the_last_sync_gives_up_and_the_next_shard_publishes() {
    let (endpoint, state) = serve(Answer::Fail(503, "SlowDown"));
    let site = Site::s3(URL, &endpoint, SECRET);
    let folder = site.folder();
    let mut options = options("0/1");
    options.patience = Duration::from_millis(100);
    let (syncer, _) = site.start(&folder, options).unwrap();
    folder.put_run(&run("a", 1)).unwrap();
    let error = syncer.finish().unwrap_err();
    assert_says(&error.to_string(), folder.path().to_str().unwrap());

    state.lock().unwrap().answer = Answer::Accept;
    let site = Site { store: Site::s3(URL, &endpoint, SECRET).store, ..site };
    site.start(&folder, options).unwrap().0.finish().unwrap();
    let written = &state.lock().unwrap().written;
    assert!(written.iter().any(|(path, _)| path.contains("/runs/")));
    let bytes: u64 = written.iter().map(|(_, length)| length).sum();
    assert_eq!(site.store.traffic().bytes_sent, bytes);
}

#[test]
fn temporary_credentials_are_fetched_once_and_sign_every_request() {
    let expiry = "2999-01-01T00:00:00Z";
    let json = serde_json::json!({
        "Code": "Success", "AccessKeyId": "lent", "SecretAccessKey": SECRET, "Token": "session",
        "Expiration": expiry,
    });
    let xml = format!(
        "<R><AssumeRoleWithWebIdentityResult><Credentials><AccessKeyId>lent</AccessKeyId>\
         <SecretAccessKey>{SECRET}</SecretAccessKey><SessionToken>session</SessionToken>\
         <Expiration>{expiry}</Expiration></Credentials></AssumeRoleWithWebIdentityResult></R>"
    );
    let (issuer, issued) = serve(Answer::Accept);
    issued.lock().unwrap().pages = vec![
        ("POST / ", xml),
        ("/api/token ", "ticket".into()),
        ("/security-credentials/ ", "role".into()),
        ("GET /", json.to_string()),
    ];
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "proof\n").unwrap();
    let file = file.path().to_str().unwrap();
    let web_identity = [
        ("AWS_WEB_IDENTITY_TOKEN_FILE", file),
        ("AWS_ROLE_ARN", "role"),
        ("AWS_ENDPOINT_URL_STS", &issuer),
    ];
    let container = [
        ("AWS_CONTAINER_CREDENTIALS_FULL_URI", &*issuer),
        ("AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE", file),
    ];
    let instance =
        [("AWS_EC2_METADATA_DISABLED", "false"), ("AWS_EC2_METADATA_SERVICE_ENDPOINT", &issuer)];
    for (source, requests) in [(&web_identity[..], 1), (&container, 1), (&instance, 3)] {
        issued.lock().unwrap().requests = 0;
        let (endpoint, state) = serve(Answer::Accept);
        let pairs = [source, &[("AWS_REGION", "north"), ("AWS_ENDPOINT_URL", &endpoint)]].concat();
        let site = Site { store: Store::open_with(URL, variables(&pairs)).unwrap(), ..Site::new() };
        site.publish("0/1", &run("a", 1), &[], &[]);
        assert_eq!(issued.lock().unwrap().requests, requests, "{source:?}");
        let heads = &state.lock().unwrap().heads;
        assert!(heads.len() > 3);
        for expected in ["Credential=lent/", "/north/s3/", "x-amz-security-token: session"] {
            assert!(heads.iter().all(|head| head.contains(expected)), "{heads:?}");
        }
    }
}

#[test]
fn a_listing_is_read_to_its_last_page() {
    let page = |key: &str, rest: &str| {
        let key = format!("<Contents><Key>night/corpus/{key}</Key><Size>1</Size></Contents>");
        format!("<ListBucketResult>{key}{rest}</ListBucketResult>")
    };
    let (endpoint, state) = serve(Answer::Accept);
    state.lock().unwrap().pages = vec![
        ("continuation-token=a%2B%3D ", page("0/b &amp; é", "")),
        ("list-type", page("0/a", "<NextContinuationToken>a+=</NextContinuationToken>")),
    ];
    let site = Site::s3(URL, &endpoint, SECRET);
    let corrupt = site.store.pull_corpus(&site.folder()).unwrap();
    assert_eq!(corrupt.len(), 2);
    let heads = &state.lock().unwrap().heads;
    assert!(
        heads.iter().any(|head| head.contains("/night/corpus/0/b%20%26%20%C3%A9 ")),
        "{heads:?}"
    );
}

/// Opening makes no request, so these reach no server even if a check is missing.
#[test]
fn bad_settings_are_named_and_their_values_are_not() {
    let (key, secret) = (("AWS_ACCESS_KEY_ID", KEY), ("AWS_SECRET_ACCESS_KEY", SECRET));
    let endpoint = format!("http://{KEY}:{SECRET}@127.0.0.1");
    let two_lines = format!("{KEY}\n");
    for (pairs, expected) in [
        (&[][..], "set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY"),
        (&[(key.0, ""), (secret.0, "")], "no credentials"),
        (&[("AWS_ROLE_ARN", "role")], "no credentials"),
        (&[("AWS_EC2_METADATA_DISABLED", "true")], "no credentials"),
        (&[key], "set AWS_SECRET_ACCESS_KEY"),
        (&[secret], "set AWS_ACCESS_KEY_ID"),
        (&[(key.0, &two_lines), secret], "AWS_ACCESS_KEY_ID must"),
        (&[key, secret, ("AWS_ENDPOINT_URL", &endpoint)], "AWS_ENDPOINT_URL must"),
        (&[key, secret, ("AWS_ENDPOINT", "localhost:9")], "AWS_ENDPOINT must"),
        (&[key, secret, ("AWS_REGION", "a b")], "AWS_REGION must"),
        (&[key, secret, ("AWS_CA_BUNDLE", "absent.pem")], "AWS_CA_BUNDLE names absent.pem"),
        (&[key, secret, ("AWS_CA_BUNDLE", "Cargo.toml")], "not a list of PEM certificates"),
    ] {
        let error = Store::open_with(URL, variables(pairs)).unwrap_err();
        assert_says(&error.to_string(), expected);
    }
}

#[test]
fn a_password_in_the_address_is_refused_and_not_shown() {
    for url in [
        format!("s3://{KEY}:{SECRET}@bucket/night"),
        format!("s3://{KEY}:with/{SECRET}@bucket"),
        format!("s3://bucket/night?secret={SECRET}"),
        format!("https://{KEY}:{SECRET}@127.0.0.1/bucket"),
        format!("file://{KEY}:{SECRET}@127.0.0.1/store"),
    ] {
        assert_says(&Store::create(&url).unwrap_err().to_string(), "not valid");
    }
}
