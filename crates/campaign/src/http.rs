//! Watches the HTTP under `object_store`: counts it, and tells a refusal from an outage.

use std::error::Error;

use object_store::ClientOptions;
use object_store::client::{
    HttpClient, HttpConnector, HttpError, HttpErrorKind, HttpRequest, HttpResponse, HttpService,
    ReqwestConnector,
};

use crate::Traffic;
use crate::shared::Shared;

/// An answer that a retry will not change. It keeps only the error's code, because the rest of
/// the body repeats the key and the signed request.
#[derive(Debug, thiserror::Error)]
#[error("{} (HTTP {status}{}{code})", self.advice(), if code.is_empty() { "" } else { " " })]
pub(crate) struct Refusal {
    status: u16,
    code: String,
}

impl Refusal {
    fn of(status: u16, code: &str) -> Option<Self> {
        let refused = match status {
            404 => code == "NoSuchBucket",
            408 | 409 | 429 => false,
            _ => (300..500).contains(&status) && code != "RequestTimeout",
        };
        let code = code.to_owned();
        refused.then_some(Self { status, code })
    }

    fn advice(&self) -> &'static str {
        match (self.status, self.code.as_str()) {
            (404, _) => "the bucket does not exist",
            (300..=399, _) | (_, "AuthorizationHeaderMalformed") => "check AWS_REGION",
            (_, "RequestTimeTooSkewed") => "this machine's clock is wrong",
            (_, "ExpiredToken" | "InvalidToken") => "renew the credentials and AWS_SESSION_TOKEN",
            (401 | 403, _) => {
                "the credentials are wrong or lack permission; \
                 check AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY"
            }
            _ => "check the address, AWS_ENDPOINT_URL and the credentials",
        }
    }
}

/// An error, then its sources.
pub(crate) fn chain<'a>(
    error: &'a (dyn Error + 'static),
) -> impl Iterator<Item = &'a (dyn Error + 'static)> {
    std::iter::successors(Some(error), |&error| error.source())
}

#[derive(Debug)]
pub(crate) struct Connector(pub(crate) Shared<Traffic>);

impl HttpConnector for Connector {
    fn connect(&self, options: &ClientOptions) -> object_store::Result<HttpClient> {
        // This fails only if the process has chosen a provider already, and any will do.
        #[allow(deprecated, reason = "the alternative, aws-lc, is slow to build")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let client = ReqwestConnector::default().connect(options)?;
        let traffic = self.0.clone();
        Ok(HttpClient::new(Watched { client, traffic }))
    }
}

#[derive(Debug)]
struct Watched {
    client: HttpClient,
    traffic: Shared<Traffic>,
}

impl Watched {
    fn count(&self, request: &HttpRequest) {
        let mut traffic = self.traffic.lock();
        traffic.bytes_sent += request.body().content_length() as u64;
        let query = request.uri().query().unwrap_or("");
        match request.method().as_str() {
            "PUT" => traffic.puts += 1,
            "DELETE" => traffic.deletes += 1,
            _ if query.contains("list-type") => traffic.lists += 1,
            _ => traffic.gets += 1,
        }
    }
}

#[async_trait::async_trait]
impl HttpService for Watched {
    async fn call(&self, request: HttpRequest) -> Result<HttpResponse, HttpError> {
        self.count(&request);
        let (head, body) = self.client.execute(request).await?.into_parts();
        let mut body = body.bytes().await?;
        self.traffic.lock().bytes_received += body.len() as u64;
        if !head.status.is_success() {
            let code = error_code(&body).unwrap_or_default();
            if let Some(refusal) = Refusal::of(head.status.as_u16(), code) {
                return Err(HttpError::new(HttpErrorKind::Unknown, refusal));
            }
            body = code.to_owned().into();
        }
        Ok(HttpResponse::from_parts(head, body.into()))
    }
}

fn error_code(body: &[u8]) -> Option<&str> {
    let (_, rest) = str::from_utf8(body).ok()?.split_once("<Code>")?;
    let (code, _) = rest.split_once("</Code>")?;
    (code.len() < 64 && code.chars().all(|c| c.is_ascii_alphabetic())).then_some(code)
}
