//! A store under a prefix of an S3 bucket.

mod refusal;
mod settings;
mod signing;

use std::thread::sleep;
use std::time::{Duration, Instant};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;
use ureq::Agent;
use ureq::http::Request;

use crate::objects::{Failure, Objects};
use crate::shared::Shared;
use crate::{Error, Traffic};
pub(crate) use settings::Settings;
use signing::Signer;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
const ESCAPED_IN_PATH: &AsciiSet = &ESCAPED.remove(b'/');

const FIRST_PAUSE: Duration = Duration::from_millis(200);
const LONGEST_PAUSE: Duration = Duration::from_secs(3);

/// How often, and for how long, a request is tried again.
#[derive(Clone, Copy)]
struct Retries(u32, Duration);

/// For a shard, which tries each sync again as a whole.
const FEW_RETRIES: Retries = Retries(2, Duration::from_secs(5));
/// For a report, which has one chance, and comes when the store is busiest.
const MANY_RETRIES: Retries = Retries(u32::MAX, Duration::from_secs(30));

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Get,
    Put,
    List,
    Delete,
}

#[derive(Clone)]
pub(crate) struct Bucket {
    url: String,
    /// Empty, or it ends in `/`.
    prefix: String,
    agent: Agent,
    signer: Option<Signer>,
    retries: Retries,
    traffic: Shared<Traffic>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Page {
    #[serde(default)]
    contents: Vec<Listed>,
    next_continuation_token: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Listed {
    key: String,
}

impl Bucket {
    /// Makes no request.
    pub(crate) fn new(
        name: &str,
        prefix: String,
        settings: &Settings,
        traffic: Shared<Traffic>,
    ) -> Result<Self, Error> {
        let agent = settings.agent()?;
        let signer = Signer::new(settings, &agent)?;
        Ok(Self {
            url: settings.url_of(name),
            prefix,
            agent,
            signer,
            retries: FEW_RETRIES,
            traffic,
        })
    }

    /// This bucket, with each request tried again for longer.
    pub(crate) fn patient(&self) -> Self {
        Self { retries: MANY_RETRIES, ..self.clone() }
    }

    fn url_of(&self, key: &str) -> String {
        let path = format!("{}{key}", self.prefix);
        format!("{}/{}", self.url, utf8_percent_encode(&path, ESCAPED_IN_PATH))
    }

    /// Gives the answer's body, or None if there is no such entry.
    fn request(&self, what: Operation, url: &str, body: &[u8]) -> Result<Option<Vec<u8>>, Failure> {
        let (Retries(mut left, time), started, mut pause) =
            (self.retries, Instant::now(), FIRST_PAUSE);
        loop {
            let result = self.attempt(what, url, body);
            if !matches!(result, Err(Failure::Unreachable(_)))
                || left == 0
                || started.elapsed() > time
            {
                return result;
            }
            // Shards that failed together should not come back together.
            sleep(pause.mul_f64(0.5 + fastrand::f64() / 2.0));
            (left, pause) = (left - 1, LONGEST_PAUSE.min(pause * 2));
        }
    }

    fn attempt(&self, what: Operation, url: &str, body: &[u8]) -> Result<Option<Vec<u8>>, Failure> {
        let request = match what {
            Operation::Get | Operation::List => Request::get(url),
            Operation::Put => Request::put(url),
            Operation::Delete => Request::delete(url),
        };
        let mut request =
            request.body(body).map_err(|error| Failure::Refused(error.to_string()))?;
        if let Some(signer) = &self.signer {
            request = signer.sign(request)?;
        }
        self.count(what, body);
        let (head, body) = send(&self.agent, request).map_err(refusal::of_connection)?.into_parts();
        self.traffic.lock().bytes_received += body.len() as u64;
        if head.status.is_success() {
            return Ok(Some(body));
        }
        refusal::of_answer(what, head.status.as_u16(), &body).map_or(Ok(None), Err)
    }

    fn count(&self, what: Operation, body: &[u8]) {
        let mut traffic = self.traffic.lock();
        traffic.bytes_sent += body.len() as u64;
        match what {
            Operation::Get => traffic.gets += 1,
            Operation::Put => traffic.puts += 1,
            Operation::List => traffic.lists += 1,
            Operation::Delete => traffic.deletes += 1,
        }
    }
}

impl Objects for Bucket {
    fn put(&self, key: &str, bytes: &[u8]) -> Result<(), Failure> {
        self.request(Operation::Put, &self.url_of(key), bytes).map(drop)
    }

    fn get(&self, key: &str) -> Result<Option<Vec<u8>>, Failure> {
        self.request(Operation::Get, &self.url_of(key), &[])
    }

    fn delete(&self, key: &str) -> Result<(), Failure> {
        self.request(Operation::Delete, &self.url_of(key), &[]).map(drop)
    }

    fn list(&self, folder: &str, after: Option<&str>) -> Result<Vec<String>, Failure> {
        let parameter =
            |name, value: &str| format!("&{name}={}", utf8_percent_encode(value, ESCAPED));
        let Self { url, prefix, .. } = self;
        let url =
            format!("{url}?list-type=2{}", parameter("prefix", &format!("{prefix}{folder}/")));
        let mut start = after.map(|key| parameter("start-after", &format!("{prefix}{key}")));
        let mut keys = Vec::new();
        loop {
            let url = format!("{url}{}", start.unwrap_or_default());
            let body = self.request(Operation::List, &url, &[])?.unwrap_or_default();
            let page: Page = quick_xml::de::from_reader(&*body).map_err(|error| {
                Failure::Unreachable(format!("its listing is not valid: {error}"))
            })?;
            let listed = page.contents.iter().filter_map(|listed| listed.key.strip_prefix(prefix));
            // Some tools mark a folder with an empty entry.
            keys.extend(listed.filter(|key| !key.ends_with('/')).map(str::to_owned));
            match page.next_continuation_token.filter(|token| !token.is_empty()) {
                Some(token) => start = Some(parameter("continuation-token", &token)),
                None => return Ok(keys),
            }
        }
    }
}

fn send(
    agent: &Agent,
    request: Request<&[u8]>,
) -> Result<ureq::http::Response<Vec<u8>>, ureq::Error> {
    // ureq refuses even an empty body for a method that takes none.
    let response = match request.method().as_str() {
        "GET" | "DELETE" => agent.run(request.map(drop)),
        _ => agent.run(request),
    };
    let (head, mut body) = response?.into_parts();
    Ok(ureq::http::Response::from_parts(head, body.with_config().read_to_vec()?))
}
