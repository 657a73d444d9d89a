//! The usual AWS settings, checked before any request is made.

use std::collections::HashMap;
use std::fs;
use std::sync::Arc;
use std::time::Duration;

use ureq::tls::{PemItem, RootCerts, TlsConfig, parse_pem};
use ureq::{Agent, Proxy};
use url::Url;

use crate::Error;
use crate::address::is_name;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const REQUEST_TIMEOUT: Duration = Duration::from_secs(20);

pub(crate) struct Settings {
    /// Those that start with `AWS_` and are not empty.
    pub(super) variables: HashMap<String, String>,
    proxy: Option<Proxy>,
}

impl Settings {
    pub(crate) fn new(
        variables: impl IntoIterator<Item = (String, String)>,
        proxy: Option<Proxy>,
    ) -> Result<Self, Error> {
        let is_set =
            |(name, value): &(String, String)| name.starts_with("AWS_") && !value.is_empty();
        let variables: HashMap<_, _> = variables.into_iter().filter(is_set).collect();
        for (name, value) in &variables {
            check(name, value).map_err(|rule| Error::Setting(format!("{name} must {rule}")))?;
        }
        Ok(Self { variables, proxy })
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.variables.get(name).map(String::as_str)
    }

    pub(super) fn is(&self, name: &str, word: &str) -> bool {
        self.get(name).is_some_and(|value| value.eq_ignore_ascii_case(word))
    }

    /// The values that no message may show.
    pub(crate) fn secrets(&self) -> Vec<String> {
        let is_secret = |name: &str| ["KEY", "TOKEN"].iter().any(|word| name.contains(word));
        let secrets = self.variables.iter().filter(|(name, _)| is_secret(name));
        secrets.map(|(_, value)| value.clone()).collect()
    }

    pub(super) fn region(&self) -> &str {
        self.get("AWS_REGION").or(self.get("AWS_DEFAULT_REGION")).unwrap_or("us-east-1")
    }

    pub(super) fn url_of(&self, bucket: &str) -> String {
        let names = ["AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL", "AWS_ENDPOINT"];
        match names.into_iter().find_map(|name| self.get(name)) {
            Some(endpoint) => format!("{}/{bucket}", endpoint.trim_end_matches('/')),
            None => format!("https://s3.{}.amazonaws.com/{bucket}", self.region()),
        }
    }

    pub(super) fn agent(&self) -> Result<Agent, Error> {
        #[allow(deprecated, reason = "unlike the default, ring needs no tool but a C compiler")]
        let ring = Arc::new(rustls::crypto::ring::default_provider());
        let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(ring);
        let config = Agent::config_builder()
            .tls_config(tls.root_certs(self.authorities()?).build())
            .proxy(self.proxy.clone())
            .timeout_connect(Some(CONNECT_TIMEOUT))
            .timeout_global(Some(REQUEST_TIMEOUT))
            .max_idle_connections(crate::store::PARALLEL_READS)
            .max_idle_connections_per_host(crate::store::PARALLEL_READS)
            .max_redirects(0)
            .http_status_as_error(false);
        Ok(config.build().new_agent())
    }

    /// As with the AWS tools, the bundle takes the place of the system's certificates.
    fn authorities(&self) -> Result<RootCerts, Error> {
        let Some(path) = self.get("AWS_CA_BUNDLE") else { return Ok(RootCerts::PlatformVerifier) };
        let unusable = |why: &str| Error::Setting(format!("AWS_CA_BUNDLE names {path}: {why}"));
        let pem = fs::read(path).map_err(|cause| unusable(&cause.to_string()))?;
        let pem = pem.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&pem);
        let items: Vec<PemItem> = parse_pem(pem).collect::<Result<_, _>>().unwrap_or_default();
        let certificates: Vec<_> = (items.into_iter())
            .filter_map(|item| match item {
                PemItem::Certificate(certificate) => Some(certificate),
                _ => None,
            })
            .collect();
        if certificates.is_empty() {
            return Err(unusable("it is not a list of PEM certificates"));
        }
        Ok(RootCerts::new_with_certs(&certificates))
    }
}

/// Gives the rule that the value breaks.
fn check(name: &str, value: &str) -> Result<(), &'static str> {
    let is_plain = value.chars().all(|c| c.is_ascii_graphic());
    let is_endpoint = |url: Url| {
        matches!(url.scheme(), "http" | "https")
            && value.contains("://")
            && !value.contains(['@', '?', '#', '"', '<', '>', '\\', '`'])
    };
    match name {
        "AWS_ACCESS_KEY_ID" | "AWS_SECRET_ACCESS_KEY" | "AWS_SESSION_TOKEN" if !is_plain => {
            Err("be ASCII, with no space or line break")
        }
        "AWS_REGION" | "AWS_DEFAULT_REGION" if !is_name(value) => {
            Err("be a name such as us-east-1")
        }
        "AWS_ENDPOINT"
        | "AWS_ENDPOINT_URL"
        | "AWS_ENDPOINT_URL_S3"
        | "AWS_ENDPOINT_URL_STS"
        | "AWS_EC2_METADATA_SERVICE_ENDPOINT"
            if !(is_plain && Url::parse(value).is_ok_and(is_endpoint)) =>
        {
            Err("be an http:// or https:// URL with no user, password or query")
        }
        _ => Ok(()),
    }
}
