//! Finding a browser and starting it on a fresh profile.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, io, thread};

use tempfile::TempDir;

use super::Browser;
use super::server::PageServer;
use crate::StopSignal;
use crate::outside::{Guard, Launch, Link, Process};

/// Generous, since every job starts a browser at the same moment.
const START_LIMIT: Duration = Duration::from_secs(120);

const CHROMIUM_FLAGS: &[&str] = &[
    "--headless",
    // No host but loopback can be reached, by name or by address.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-domain-reliability",
    "--disable-features=MediaRouter,OptimizationHints,Translate,SpareRendererForSitePerProcess",
    "--disable-sync",
    "--disable-breakpad",
    "--disable-crash-reporter",
    "--disable-default-apps",
    "--disable-extensions",
    "--disable-component-extensions-with-background-pages",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--disable-hang-monitor",
    "--disable-renderer-backgrounding",
    "--no-first-run",
    "--password-store=basic",
    "--use-mock-keychain",
];

impl Browser {
    /// The variable that names the program, then its usual names, then Debian's package.
    fn sources(self) -> (&'static str, &'static [&'static str], &'static str) {
        match self {
            Self::Chromium => (
                "LADLE_CHROMIUM",
                &["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
                "chromium",
            ),
            Self::Firefox => ("LADLE_FIREFOX", &["firefox", "firefox-esr"], "firefox-esr"),
        }
    }

    /// The program that the browser's variable names, or else the first one on `PATH`.
    pub(super) fn find(self) -> Result<PathBuf, String> {
        let (variable, names, _) = self.sources();
        match env::var_os(variable).filter(|value| !value.is_empty()) {
            Some(value) => on_path(value.as_ref()).ok_or_else(|| {
                self.with_advice(&format!("{variable} is {value:?}, which is no program"))
            }),
            None => (names.iter().find_map(|name| on_path(name.as_ref())))
                .ok_or_else(|| self.with_advice(&format!("no {} on PATH", names.join(" or ")))),
        }
    }

    fn with_advice(self, problem: &str) -> String {
        let (variable, _, package) = self.sources();
        format!(
            "{problem}; install the browser (on Debian, `apt-get install {package}`) \
             or set {variable} to its path"
        )
    }
}

/// Looks a program up as a shell does.
fn on_path(name: &Path) -> Option<PathBuf> {
    let is_program = |path: &PathBuf| {
        let metadata = path.metadata();
        metadata.is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
    };
    if name.components().count() > 1 {
        return std::path::absolute(name).ok().filter(is_program);
    }
    let folders = env::var_os("PATH")?;
    let mut candidates = env::split_paths(&folders).map(|folder| folder.join(name));
    std::path::absolute(candidates.find(is_program)?).ok()
}

/// A folder for all that a browser writes. It is removed even if we are killed.
struct Profile {
    folder: TempDir,
    _janitor: Guard,
}

impl Profile {
    fn new(browser: Browser) -> io::Result<Self> {
        let prefix = format!("ladle-{}-", browser.name());
        let mut builder = tempfile::Builder::new();
        builder.permissions(fs::Permissions::from_mode(0o700));
        let folder = builder.prefix(&prefix).rand_bytes(12).tempdir()?;
        // Twice, since the dying browser may still write a file.
        let script = r#"rm -rf -- "$1"; sleep 1; rm -rf -- "$1""#;
        let _janitor = Guard::new(script, &[folder.path().as_os_str()])?;
        Ok(Self { folder, _janitor })
    }
}

impl Drop for Profile {
    fn drop(&mut self) {
        for _ in 0..20 {
            match fs::remove_dir_all(self.folder.path()) {
                Err(error) if error.kind() != io::ErrorKind::NotFound => {
                    thread::sleep(Duration::from_millis(50));
                }
                _ => break,
            }
        }
    }
}

/// Starts one browser again and again.
pub(super) struct Launcher {
    pub(super) browser: Browser,
    program: PathBuf,
    /// What the running browser uses.
    current: Option<(Profile, PageServer)>,
}

impl Launcher {
    pub(super) fn new(browser: Browser, program: PathBuf) -> Self {
        Self { browser, program, current: None }
    }

    /// The first words of what `--version` prints, up to the number.
    pub(super) fn version(&self) -> Option<String> {
        let (profile, _) = self.current.as_ref()?;
        let mut command = self.command_in(profile.folder.path());
        command.arg("--version").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = Process::spawn(&mut command).ok()?;
        let (output, _) = process.take_pipes()?;
        let printed = io::read_to_string(output).ok()?;
        let words: Vec<&str> = printed.split_whitespace().collect();
        let is_number = |word: &&str| word.starts_with(|c: char| c.is_ascii_digit());
        Some(words[..=words.iter().position(is_number)?].join(" "))
    }

    fn prepare(&self) -> io::Result<(Profile, PageServer, Command)> {
        let profile = Profile::new(self.browser)?;
        let folder = profile.folder.path();
        let server = PageServer::bind(&folder.file_name().unwrap_or_default().to_string_lossy())?;
        let mut command = self.command_in(folder);
        match self.browser {
            Browser::Chromium => {
                command.args(CHROMIUM_FLAGS);
                command.arg(format!("--user-data-dir={}", folder.display()));
                // Its sandbox refuses to run as root.
                command.args(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
            }
            Browser::Firefox => {
                let proxy = format!("user_pref(\"network.proxy.socks_port\", {});", server.port());
                let preferences = [include_str!("firefox.prefs"), &proxy].concat();
                fs::write(folder.join("user.js"), preferences)?;
                command.args(["--headless", "--no-remote", "--profile"]).arg(folder);
                command.env("MOZ_CRASHREPORTER_DISABLE", "1");
            }
        }
        command.arg(server.url());
        Ok((profile, server, command))
    }

    /// The browser, kept away from the user's own files and desktop.
    fn command_in(&self, folder: &Path) -> Command {
        let mut command = Command::new(&self.program);
        for variable in ["HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"] {
            command.env(variable, folder);
        }
        // Relative, since Chromium puts a socket there, and a socket's path must be short.
        command.current_dir(folder).env("TMPDIR", ".");
        command.env("DBUS_SESSION_BUS_ADDRESS", "disabled:");
        command.env("DBUS_SYSTEM_BUS_ADDRESS", "disabled:");
        command.stdin(Stdio::null()).stdout(Stdio::null());
        command
    }
}

impl Launch for Launcher {
    fn name(&self) -> &str {
        self.browser.name()
    }

    fn start_limit(&self) -> Duration {
        START_LIMIT
    }

    fn flushes_each_reply(&self) -> bool {
        false
    }

    fn launch(&mut self, stop: &StopSignal) -> Result<Link, String> {
        self.current = None;
        let prepared = self.prepare();
        let (profile, server, mut command) =
            prepared.map_err(|error| format!("cannot set up a profile and a page: {error}"))?;
        let mut process = Process::spawn(&mut command)?;
        let started = Instant::now();
        let cause = loop {
            if let Some((replies, requests)) = server.poll(Duration::from_millis(5)) {
                self.current = Some((profile, server));
                return Ok(Link::new(process, replies, requests, true, stop.clone()));
            } else if let Some(status) = process.exit_status() {
                break format!("ended ({status}) before it opened the page");
            } else if stop.is_raised() {
                break "had not opened the page when the run ended".into();
            } else if started.elapsed() > START_LIMIT {
                break format!("did not open the page in {START_LIMIT:?}");
            }
        };
        Err(process.kill_and_explain(&format!("{} {cause}", self.program.display())))
    }
}
