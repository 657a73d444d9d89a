//! Chooses the credentials, and gives reqsign what it needs to fetch them and to sign.

use std::fs;

use bytes::Bytes;
use reqsign_aws_v4::constants::X_AMZ_CONTENT_SHA_256;
use reqsign_aws_v4::{
    AssumeRoleWithWebIdentityCredentialProvider as WebIdentity, Credential, ECSCredentialProvider,
    EnvCredentialProvider, IMDSv2CredentialProvider, RequestSigner,
};
use reqsign_core::crypto::CryptoProvider;
use reqsign_core::{Context, FileRead, HttpSend, StaticEnv, hash};
use ring::{digest, hmac};
use ureq::Agent;
use ureq::http::{Request, Response};

use super::Settings;
use crate::Error;
use crate::objects::Failure;

type Signed<T> = reqsign_core::Result<T>;

/// Clones share the credentials, which are fetched again before they expire.
#[derive(Clone)]
pub(super) struct Signer(reqsign_core::Signer<Credential>);

impl Signer {
    /// None if requests are to go unsigned. Unlike the AWS tools, this asks the instance metadata
    /// address only when told to.
    pub(super) fn new(settings: &Settings, agent: &Agent) -> Result<Option<Self>, Error> {
        if settings.is("AWS_SKIP_SIGNATURE", "true") {
            return Ok(None);
        }
        let context = Context::new()
            .with_env(StaticEnv { home_dir: None, envs: settings.variables.clone() })
            .with_file_read(Disk)
            .with_http_send(Network(agent.clone()))
            .with_crypto(Ring);
        let region = settings.region();
        let signer = RequestSigner::new("s3", region);
        let signer = reqsign_core::Signer::new(context, EnvCredentialProvider::new(), signer);
        let has = |name| settings.get(name).is_some();
        let missing = |advice| Err(Error::Setting(format!("no credentials for S3: {advice}")));
        let signer = match (has("AWS_ACCESS_KEY_ID"), has("AWS_SECRET_ACCESS_KEY")) {
            (true, true) => signer,
            (true, false) => {
                return missing("set AWS_SECRET_ACCESS_KEY as well as AWS_ACCESS_KEY_ID");
            }
            (false, true) => {
                return missing("set AWS_ACCESS_KEY_ID as well as AWS_SECRET_ACCESS_KEY");
            }
            _ if has("AWS_WEB_IDENTITY_TOKEN_FILE") && has("AWS_ROLE_ARN") => {
                let regional = format!("https://sts.{region}.amazonaws.com");
                let endpoint = settings.get("AWS_ENDPOINT_URL_STS").unwrap_or(&regional);
                signer.with_credential_provider(WebIdentity::new().with_sts_endpoint(endpoint))
            }
            _ if has("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI")
                || has("AWS_CONTAINER_CREDENTIALS_FULL_URI") =>
            {
                signer.with_credential_provider(ECSCredentialProvider::new())
            }
            _ if settings.is("AWS_EC2_METADATA_DISABLED", "false")
                || has("AWS_EC2_METADATA_SERVICE_ENDPOINT")
                    && !settings.is("AWS_EC2_METADATA_DISABLED", "true") =>
            {
                signer.with_credential_provider(IMDSv2CredentialProvider::new())
            }
            _ => {
                return missing(
                    "set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY (for a profile, see \
                     `aws configure export-credentials --format env`), or set \
                     AWS_EC2_METADATA_DISABLED=false to use this machine's instance role",
                );
            }
        };
        Ok(Some(Self(signer)))
    }

    pub(super) fn sign<'b>(
        &self,
        request: Request<&'b [u8]>,
    ) -> Result<Request<&'b [u8]>, Failure> {
        let (mut head, body) = request.into_parts();
        let signed = hash::hex_sha256(&Ring, body).and_then(|digest| {
            head.headers.insert(X_AMZ_CONTENT_SHA_256, digest.parse()?);
            futures_executor::block_on(self.0.sign(&mut head, None))
        });
        match signed {
            Ok(()) => Ok(Request::from_parts(head, body)),
            Err(error) if error.is_retryable() => Err(Failure::Unreachable(error.to_string())),
            Err(error) => Err(Failure::Refused(format!("no credentials: {error}"))),
        }
    }
}

#[derive(Debug)]
struct Disk;

impl FileRead for Disk {
    async fn file_read(&self, path: &str) -> Signed<Vec<u8>> {
        Ok(fs::read(path)?)
    }
}

#[derive(Debug)]
struct Network(Agent);

impl HttpSend for Network {
    async fn http_send(&self, request: Request<Bytes>) -> Signed<Response<Bytes>> {
        let (head, body) = request.into_parts();
        let response = super::send(&self.0, Request::from_parts(head, &body));
        Ok(response.map_err(ureq::Error::into_io)?.map(Bytes::from))
    }
}

/// TLS has brought this library in already.
#[derive(Debug)]
struct Ring;

impl CryptoProvider for Ring {
    fn sha1(&self, input: &[u8]) -> Signed<[u8; 20]> {
        array(digest::digest(&digest::SHA1_FOR_LEGACY_USE_ONLY, input))
    }

    fn sha256(&self, input: &[u8]) -> Signed<[u8; 32]> {
        array(digest::digest(&digest::SHA256, input))
    }

    fn hmac_sha1(&self, key: &[u8], input: &[u8]) -> Signed<[u8; 20]> {
        array(hmac::sign(&hmac::Key::new(hmac::HMAC_SHA1_FOR_LEGACY_USE_ONLY, key), input))
    }

    fn hmac_sha256(&self, key: &[u8], input: &[u8]) -> Signed<[u8; 32]> {
        array(hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, key), input))
    }
}

fn array<const N: usize>(digest: impl AsRef<[u8]>) -> Signed<[u8; N]> {
    Ok(digest.as_ref().try_into().expect("the length is the algorithm's"))
}
