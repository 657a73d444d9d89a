use std::fs;
use std::io::{self, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};

use ladle_campaign::Error;
use ladle_records::Case;
use tempfile::TempDir;

use crate::support::{KEY, SECRET, Site, eager, eventually, finding, options, run};

struct Server {
    process: Child,
    endpoint: String,
    _data: TempDir,
}

impl Server {
    fn start() -> Self {
        let data = TempDir::new().unwrap();
        let config = serde_json::json!({"identities": [{
            "name": "test",
            "credentials": [{"accessKey": KEY, "secretKey": SECRET}],
            "actions": ["Read", "Write", "List"],
        }]});
        fs::write(data.path().join("s3.json"), config.to_string()).unwrap();
        let mut command = Command::new("weed");
        command.current_dir(&data);
        command.args(["server", "-dir=.", "-s3", "-s3.config=s3.json"]);
        command.args(["-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-master.telemetry=false"]);
        command.args(["-master.volumeSizeLimitMB=16", "-volume.max=32"]);
        command.args(["-s3.localSocket=s3.sock", "-filer.localSocket=filer.sock"]);
        command.arg("-s3.port.iceberg=0");
        let mut ports = Vec::new();
        for service in ["s3", "filer", "master", "volume"] {
            for option in ["port", "port.grpc"] {
                let free = TcpListener::bind("127.0.0.1:0").unwrap();
                let port = free.local_addr().unwrap().port();
                command.arg(format!("-{service}.{option}={port}"));
                ports.push(free);
            }
        }
        let [endpoint, filer] = [0, 2].map(|i| ports[i].local_addr().unwrap());
        drop(ports);
        let quiet = command.stdout(Stdio::null()).stderr(Stdio::null());
        let server = Self {
            process: quiet.spawn().expect("SeaweedFS's `weed` is on the PATH"),
            endpoint: format!("http://{endpoint}"),
            _data: data,
        };
        eventually("the bucket is made", || make_bucket(filer).unwrap_or(false));
        server
    }
}

/// To the filer, a bucket is a folder.
fn make_bucket(filer: SocketAddr) -> io::Result<bool> {
    let mut stream = TcpStream::connect(filer)?;
    stream.write_all(b"POST /buckets/ladle/ HTTP/1.0\r\nContent-Length: 0\r\n\r\n")?;
    Ok(io::read_to_string(stream)?.contains(" 201 "))
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[test]
#[ignore = "needs SeaweedFS's `weed` on the PATH"]
fn shards_meet_in_a_real_bucket() {
    let server = Server::start();
    let site = Site::s3("s3://ladle/a night", &server.endpoint, SECRET);
    eventually("S3 answers", || {
        matches!(site.store.pull(&site.folder()), Err(Error::Empty { .. }))
    });
    let cases = [Case::new("<b>"), Case::new("<i>")];
    site.publish("0/2", &run("a", 9), &[finding("<p>", "a")], &cases[..1]);
    site.publish("0/2", &run("a", 4), &[finding("<q>", "a")], &cases[..1]);

    let folder = site.folder();
    let (syncer, warnings) = site.start(&folder, eager("1/2")).unwrap();
    assert_eq!(syncer.take_received(), cases[..1]);
    site.publish("0/2", &run("a", 5), &[], &cases);
    eventually("the next batch arrives", || syncer.take_received() == cases[1..]);
    folder.put_finding(&finding("<p>", "b")).unwrap();
    folder.put_run(&run("b", 7)).unwrap();
    syncer.finish().unwrap();
    assert_eq!(warnings.iter().collect::<Vec<_>>(), [""; 0]);

    let merged = site.merged();
    assert_eq!(merged.runs.iter().map(|run| run.inputs).sum::<u64>(), 16);
    assert_eq!((merged.findings.len(), merged.damaged.len()), (2, 0));

    for (url, secret) in [("s3://ladle", "wrong"), ("s3://absent", SECRET)] {
        let site = Site::s3(url, &server.endpoint, secret);
        let error = site.start(&site.folder(), options("0/1")).unwrap_err();
        assert!(matches!(error, Error::Refused { .. }), "{url}: {error}");
    }
}
