//! The usual AWS settings, checked before any request is made.

use std::collections::BTreeMap;
use std::fs;
use std::time::Duration;

use object_store::aws::{AmazonS3Builder, AmazonS3ConfigKey as Key};
use object_store::{BackoffConfig, Certificate, ClientOptions, RetryConfig};
use url::Url;

use crate::Error;
use crate::address::is_name;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const REQUEST_TIMEOUT: Duration = Duration::from_secs(20);

/// For a shard, which tries each sync again as a whole.
pub(crate) fn few_retries() -> RetryConfig {
    RetryConfig { max_retries: 2, retry_timeout: CONNECT_TIMEOUT, ..RetryConfig::default() }
}

/// For a report, which has one chance, and comes when the store is busiest.
pub(crate) fn many_retries() -> RetryConfig {
    let backoff = BackoffConfig { max_backoff: Duration::from_secs(3), ..BackoffConfig::default() };
    RetryConfig { backoff, max_retries: 300, retry_timeout: Duration::from_secs(30) }
}

/// Each is a complete way to get credentials.
const CREDENTIAL_SOURCES: [&[Key]; 4] = [
    &[Key::AccessKeyId, Key::SecretAccessKey],
    &[Key::WebIdentityTokenFile, Key::RoleArn],
    &[Key::ContainerCredentialsRelativeUri],
    &[Key::ContainerCredentialsFullUri, Key::ContainerAuthorizationTokenFile],
];

/// The variables that start with `AWS_` and are not empty.
pub(crate) struct Settings(BTreeMap<String, String>);

impl Settings {
    pub(crate) fn new(variables: impl IntoIterator<Item = (String, String)>) -> Self {
        let is_set =
            |(name, value): &(String, String)| name.starts_with("AWS_") && !value.is_empty();
        Self(variables.into_iter().filter(is_set).collect())
    }

    /// The values that no message may show.
    pub(crate) fn secrets(&self) -> Vec<String> {
        let is_secret = |name: &str| ["KEY", "TOKEN", "PROXY_URL"].iter().any(|w| name.contains(w));
        let secrets = self.0.iter().filter(|(name, _)| is_secret(name));
        secrets.map(|(_, value)| value.clone()).collect()
    }

    pub(crate) fn builder(&self, bucket: &str) -> Result<AmazonS3Builder, Error> {
        let client = ClientOptions::new()
            .with_connect_timeout(CONNECT_TIMEOUT)
            .with_timeout(REQUEST_TIMEOUT)
            // As with the AWS tools, writing `http://` in an endpoint is consent enough.
            .with_allow_http(true);
        let mut builder = AmazonS3Builder::new()
            .with_client_options(self.trust_ca_bundle(client)?)
            .with_disable_bulk_delete(true);
        for (name, value) in &self.0 {
            let key = match name.as_str() {
                "AWS_EC2_METADATA_SERVICE_ENDPOINT" => Ok(Key::MetadataEndpoint),
                _ => name.to_ascii_lowercase().parse(),
            };
            if let Ok(key) = key {
                check(key, value).map_err(|rule| Error::Setting(format!("{name} must {rule}")))?;
                builder = builder.with_config(key, value);
            }
        }
        self.require_credentials(&builder)?;
        Ok(builder.with_bucket_name(bucket))
    }

    /// As with the AWS tools, the bundle takes the place of the system's certificates.
    fn trust_ca_bundle(&self, client: ClientOptions) -> Result<ClientOptions, Error> {
        let Some(path) = self.0.get("AWS_CA_BUNDLE") else { return Ok(client) };
        let unusable = |why: &str| Error::Setting(format!("AWS_CA_BUNDLE names {path}: {why}"));
        let pem = fs::read(path).map_err(|cause| unusable(&cause.to_string()))?;
        let pem = pem.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&pem);
        let certificates = (Certificate::from_pem_bundle(pem).ok())
            .filter(|certificates| !certificates.is_empty())
            .ok_or_else(|| unusable("it is not a list of PEM certificates"))?;
        let client = client.with_no_system_certificates(true);
        Ok(certificates.into_iter().fold(client, ClientOptions::with_root_certificate))
    }

    /// Left alone, `object_store` would ask the instance metadata address, on any machine.
    fn require_credentials(&self, builder: &AmazonS3Builder) -> Result<(), Error> {
        let has = |key: &Key| builder.get_config_value(key).is_some();
        let is = |name, word| (self.0.get(name)).is_some_and(|v| v.eq_ignore_ascii_case(word));
        let instance_role = is("AWS_EC2_METADATA_DISABLED", "false")
            || has(&Key::MetadataEndpoint) && !is("AWS_EC2_METADATA_DISABLED", "true");
        let missing = match (has(&Key::AccessKeyId), has(&Key::SecretAccessKey)) {
            (true, false) => "set AWS_SECRET_ACCESS_KEY as well as AWS_ACCESS_KEY_ID",
            (false, true) => "set AWS_ACCESS_KEY_ID as well as AWS_SECRET_ACCESS_KEY",
            _ if CREDENTIAL_SOURCES.iter().any(|keys| keys.iter().all(has)) => return Ok(()),
            _ if instance_role || is("AWS_SKIP_SIGNATURE", "true") => return Ok(()),
            _ => {
                "set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY (for a profile, see \
                 `aws configure export-credentials --format env`), or set \
                 AWS_EC2_METADATA_DISABLED=false to use this machine's instance role"
            }
        };
        Err(Error::Setting(format!("no credentials for S3: {missing}")))
    }
}

/// Gives the rule that the value breaks. `object_store` panics on some such values.
fn check(key: Key, value: &str) -> Result<(), &'static str> {
    let is_plain = value.chars().all(|c| c.is_ascii_graphic());
    let is_endpoint = |url: Url| {
        matches!(url.scheme(), "http" | "https")
            && value.contains("://")
            && !value.contains(['@', '?', '#', '"', '<', '>', '\\', '`'])
    };
    match key {
        Key::AccessKeyId | Key::SecretAccessKey | Key::Token if !is_plain => {
            Err("be ASCII, with no space or line break")
        }
        Key::Region | Key::DefaultRegion if !is_name(value) => Err("be a name such as us-east-1"),
        Key::Endpoint | Key::S3Endpoint | Key::StsEndpoint | Key::MetadataEndpoint
            if !(is_plain && Url::parse(value).is_ok_and(is_endpoint)) =>
        {
            Err("be an http:// or https:// URL with no user, password or query")
        }
        _ => Ok(()),
    }
}
