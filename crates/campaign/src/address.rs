//! What `--store` may say. A faulty URL is never echoed, since it may hold a password.

use std::path::PathBuf;

use url::Url;

use crate::Error;

pub(crate) enum Address {
    Folder(PathBuf),
    /// The prefix is empty, or ends in `/`.
    S3 {
        bucket: String,
        prefix: String,
    },
}

impl Address {
    pub(crate) fn parse(text: &str) -> Result<Self, Error> {
        let Some((scheme, rest)) = text.split_once("://") else {
            return match text {
                "" => Err(invalid("it is empty")),
                _ if text.starts_with("s3:") => Err(invalid("write s3://BUCKET/PREFIX")),
                _ => Ok(Self::Folder(text.into())),
            };
        };
        match scheme.to_ascii_lowercase().as_str() {
            "s3" => Self::s3(rest),
            "file" => Url::parse(text)
                .ok()
                .filter(|url| url.query().is_none() && url.fragment().is_none())
                .and_then(|url| url.to_file_path().ok())
                .map(Self::Folder)
                .ok_or_else(|| invalid("write file:///PATH, with no host, user, ? or #")),
            _ => Err(invalid(
                "use a folder, file:///PATH or s3://BUCKET/PREFIX; \
                 the address of an S3 server goes in AWS_ENDPOINT_URL",
            )),
        }
    }

    fn s3(rest: &str) -> Result<Self, Error> {
        let (bucket, prefix) = rest.split_once('/').unwrap_or((rest, ""));
        if bucket.contains([':', '@']) || rest.contains('?') {
            return Err(invalid(
                "it may hold no user, password, port or query; \
                 set AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY and AWS_ENDPOINT_URL instead",
            ));
        }
        if !is_name(bucket) {
            return Err(invalid("a bucket's name is letters, digits, . - and _"));
        }
        let parts = prefix.strip_prefix('/').unwrap_or(prefix).split_terminator('/');
        if parts.clone().any(|part| ["", ".", ".."].contains(&part))
            || prefix.contains(char::is_control)
        {
            return Err(invalid("its prefix has //, a . or .. part, or a control character"));
        }
        let prefix = parts.flat_map(|part| [part, "/"]).collect();
        let bucket = bucket.to_owned();
        Ok(Self::S3 { bucket, prefix })
    }
}

/// Whether `text` can be a bucket or a region, which become part of a URL.
pub(crate) fn is_name(text: &str) -> bool {
    !text.is_empty() && (text.chars()).all(|c| c.is_ascii_alphanumeric() || ".-_".contains(c))
}

fn invalid(why: &str) -> Error {
    Error::Setting(format!("the store's address is not valid: {why}"))
}
