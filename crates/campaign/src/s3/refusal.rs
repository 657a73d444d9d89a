//! Tells a refusal from an outage, and says what to mend.

use super::Operation;
use crate::objects::Failure;

/// None if the answer only says that there is no such entry.
///
/// Takes only the error's code: the rest of the body repeats the key and the signed request.
pub(super) fn of_answer(operation: Operation, status: u16, body: &[u8]) -> Option<Failure> {
    let code = error_code(body).unwrap_or_default();
    let evidence = format!("HTTP {status} {code}").trim_end().to_owned();
    let needs_entry = matches!(operation, Operation::Get | Operation::Delete);
    let advice = match (status, code) {
        (404, _) if needs_entry && code != "NoSuchBucket" => return None,
        (408 | 409 | 429 | 500.., _) | (_, "RequestTimeout") => {
            return Some(Failure::Unreachable(evidence));
        }
        (404, _) => "the bucket does not exist",
        (300..=399, _) | (_, "AuthorizationHeaderMalformed") => "check AWS_REGION",
        (_, "RequestTimeTooSkewed") => "this machine's clock is wrong",
        (_, "ExpiredToken" | "InvalidToken") => "renew the credentials and AWS_SESSION_TOKEN",
        (403, "AccessDenied") => {
            &format!("the credentials lack the permission {}", permission(operation))
        }
        (401 | 403, _) => {
            "the credentials are wrong or lack permission; \
             check AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY"
        }
        _ => "check the address, AWS_ENDPOINT_URL and the credentials",
    };
    Some(Failure::Refused(format!("{advice} ({evidence})")))
}

pub(super) fn of_connection(error: ureq::Error) -> Failure {
    let tls = match &error {
        ureq::Error::Rustls(cause) => Some(cause),
        ureq::Error::Io(cause) => cause.get_ref().and_then(|cause| cause.downcast_ref()),
        _ => None,
    };
    match tls {
        Some(cause @ rustls::Error::InvalidCertificate(_)) => Failure::Refused(format!(
            "its certificate is not trusted; set AWS_CA_BUNDLE to a PEM file of the authority \
             that signed it ({cause})"
        )),
        Some(cause @ rustls::Error::InvalidMessage(_)) => {
            Failure::Refused(format!("it does not speak TLS; check AWS_ENDPOINT_URL ({cause})"))
        }
        _ => Failure::Unreachable(error.to_string()),
    }
}

fn permission(operation: Operation) -> &'static str {
    match operation {
        Operation::Get => "s3:GetObject",
        Operation::Put => "s3:PutObject",
        Operation::List => "s3:ListBucket",
        Operation::Delete => "s3:DeleteObject",
    }
}

fn error_code(body: &[u8]) -> Option<&str> {
    let (_, rest) = str::from_utf8(body).ok()?.split_once("<Code>")?;
    let (code, _) = rest.split_once("</Code>")?;
    (code.len() < 64 && code.chars().all(|c| c.is_ascii_alphabetic())).then_some(code)
}
