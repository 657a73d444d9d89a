//! Watches the HTTP under `object_store`: counts it, and tells a refusal from an outage.

use std::error::Error;
use std::io;

use object_store::ClientOptions;
use object_store::client::{
    HttpClient, HttpConnector, HttpError, HttpErrorKind, HttpRequest, HttpResponse, HttpService,
    ReqwestConnector,
};

use crate::Traffic;
use crate::shared::Shared;

/// A failure that a retry will not change.
#[derive(Debug, thiserror::Error)]
#[error("{advice} ({evidence})")]
pub(crate) struct Refusal {
    advice: String,
    evidence: String,
}

impl Refusal {
    /// Takes only the error's code: the rest of the body repeats the key and the signed request.
    fn of_answer(operation: Operation, status: u16, code: &str) -> Option<Self> {
        let refused = match status {
            404 => code == "NoSuchBucket",
            408 | 409 | 429 => false,
            _ => (300..500).contains(&status) && code != "RequestTimeout",
        };
        let evidence = format!("HTTP {status} {code}").trim_end().to_owned();
        refused.then(|| Self { advice: Self::advice(operation, status, code), evidence })
    }

    fn of_handshake(error: &HttpError) -> Option<Self> {
        let cause = chain(error).find_map(|cause| cause.downcast_ref::<rustls::Error>())?;
        let advice = match cause {
            rustls::Error::InvalidCertificate(_) => {
                "its certificate is not trusted; set AWS_CA_BUNDLE to a PEM file of the authority \
                 that signed it"
            }
            rustls::Error::InvalidMessage(_) => "it does not speak TLS; check AWS_ENDPOINT_URL",
            _ => return None,
        };
        Some(Self { advice: advice.into(), evidence: cause.to_string() })
    }

    fn advice(operation: Operation, status: u16, code: &str) -> String {
        let advice = match (status, code) {
            (404, _) => "the bucket does not exist",
            (300..=399, _) | (_, "AuthorizationHeaderMalformed") => "check AWS_REGION",
            (_, "RequestTimeTooSkewed") => "this machine's clock is wrong",
            (_, "ExpiredToken" | "InvalidToken") => "renew the credentials and AWS_SESSION_TOKEN",
            (403, "AccessDenied") => {
                return format!("the credentials lack the permission {}", operation.permission());
            }
            (401 | 403, _) => {
                "the credentials are wrong or lack permission; \
                 check AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY"
            }
            _ => "check the address, AWS_ENDPOINT_URL and the credentials",
        };
        advice.into()
    }
}

#[derive(Clone, Copy)]
enum Operation {
    Get,
    Put,
    List,
    Delete,
}

impl Operation {
    fn of(request: &HttpRequest) -> Self {
        match request.method().as_str() {
            "PUT" => Self::Put,
            "DELETE" => Self::Delete,
            _ if request.uri().query().is_some_and(|it| it.contains("list-type")) => Self::List,
            _ => Self::Get,
        }
    }

    fn permission(self) -> &'static str {
        match self {
            Self::Get => "s3:GetObject",
            Self::Put => "s3:PutObject",
            Self::List => "s3:ListBucket",
            Self::Delete => "s3:DeleteObject",
        }
    }
}

/// An error, then its sources.
pub(crate) fn chain<'a>(
    error: &'a (dyn Error + 'static),
) -> impl Iterator<Item = &'a (dyn Error + 'static)> {
    std::iter::successors(Some(error), |&error| {
        // The source of an I/O error skips the error that it wraps.
        let wrapped = error.downcast_ref().and_then(io::Error::get_ref);
        wrapped.map(|wrapped| wrapped as _).or_else(|| error.source())
    })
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
        match Operation::of(request) {
            Operation::Get => traffic.gets += 1,
            Operation::Put => traffic.puts += 1,
            Operation::List => traffic.lists += 1,
            Operation::Delete => traffic.deletes += 1,
        }
    }
}

#[async_trait::async_trait]
impl HttpService for Watched {
    async fn call(&self, request: HttpRequest) -> Result<HttpResponse, HttpError> {
        self.count(&request);
        let operation = Operation::of(&request);
        let refuse = |refusal| HttpError::new(HttpErrorKind::Unknown, refusal);
        let (head, body) = (self.client.execute(request).await)
            .map_err(|error| Refusal::of_handshake(&error).map_or(error, refuse))?
            .into_parts();
        let mut body = body.bytes().await?;
        self.traffic.lock().bytes_received += body.len() as u64;
        if !head.status.is_success() {
            let code = error_code(&body).unwrap_or_default();
            if let Some(refusal) = Refusal::of_answer(operation, head.status.as_u16(), code) {
                return Err(refuse(refusal));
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
