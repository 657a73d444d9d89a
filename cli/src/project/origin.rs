//! Asks git where a copy of Ladle's source came from. `build.rs` calls this.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Origin {
    pub revision: String,
    /// A repository that has the revision.
    pub url: Option<String>,
    /// The files that change when either of the above does.
    pub depends_on: Vec<PathBuf>,
}

impl Origin {
    /// None unless `root` is a checkout of Ladle.
    pub fn of(root: &Path) -> Option<Self> {
        // An unpacked package may lie inside some other repository.
        git(root, &["ls-files", "--error-unmatch", "fuzz/Cargo.toml"])?;
        let remote = git(root, &["config", "remote.origin.url"]);
        let url = if root.join(".cargo-ok").exists() {
            remote.and_then(|cache| fetched_by_cargo(&cache))
        } else {
            let unpushed = ["rev-list", "-1", "HEAD", "--not", "--remotes=origin", "--tags"];
            remote.filter(|_| git(root, &unpushed).is_some_and(|commit| commit.is_empty()))
        };
        let file = |name| Some(root.join(git(root, &["rev-parse", "--git-path", name])?));
        let files = ["HEAD", "logs/HEAD", "config", "refs/remotes"].into_iter().filter_map(file);
        Some(Self {
            revision: git(root, &["rev-parse", "HEAD"])?,
            url: url.map(|url| shareable(&url)),
            depends_on: files.filter(|path| path.exists()).collect(),
        })
    }
}

fn git(root: &Path, arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").args(arguments).current_dir(root).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
}

/// `cargo install --git` builds a clone of its own cache, whose last fetch names the real URL.
fn fetched_by_cargo(cache: &str) -> Option<String> {
    let cache = percent_encoding::percent_decode_str(cache.strip_prefix("file://")?);
    let log = fs::read_to_string(Path::new(&*cache.decode_utf8_lossy()).join("FETCH_HEAD")).ok()?;
    let source = log.lines().next()?.rsplit('\t').next()?;
    Some(source.split_once("' of ").map_or(source, |(_, url)| url).into())
}

/// The URL in a form that cargo takes, and without a password or token.
fn shareable(url: &str) -> String {
    match url.split_once("://") {
        Some(("ssh", _)) => url.into(),
        Some((scheme, rest)) => {
            let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
            let host = authority.rsplit_once('@').map_or(authority, |(_, host)| host);
            format!("{scheme}://{host}{path}")
        }
        None => match url.split_once(':') {
            Some((host, path)) if !host.contains('/') => format!("ssh://{host}/{path}"),
            _ => format!("file://{url}"),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_url_is_one_that_a_colleague_can_be_given() {
        for (remote, expected) in [
            ("https://me:token@example.invalid/a@b.git", "https://example.invalid/a@b.git"),
            ("https://token@example.invalid:8/a", "https://example.invalid:8/a"),
            ("git@example.invalid:a/b.git", "ssh://git@example.invalid/a/b.git"),
            ("ssh://git@example.invalid/a", "ssh://git@example.invalid/a"),
            ("/srv/a:b", "file:///srv/a:b"),
        ] {
            assert_eq!(shareable(remote), expected);
        }
    }

    #[test]
    fn a_clone_names_its_remote_while_that_has_the_commit() {
        let folder = tempfile::tempdir().unwrap();
        let (remote, clone) = (folder.path().join("remote"), folder.path().join("clone"));
        let commit = |root: &Path| {
            let author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
            git(root, &[&author[..], &["commit", "--allow-empty", "-m."]].concat()).unwrap();
            git(root, &["rev-parse", "HEAD"]).unwrap()
        };
        fs::create_dir_all(remote.join("fuzz")).unwrap();
        fs::write(remote.join("fuzz/Cargo.toml"), "").unwrap();
        git(&remote, &["init"]).unwrap();
        commit(&remote);
        assert!(Origin::of(&remote).is_none());

        git(&remote, &["add", "."]).unwrap();
        let pushed = commit(&remote);
        assert_eq!(Origin::of(&remote).unwrap().url, None);
        git(folder.path(), &["clone", remote.to_str().unwrap(), "clone"]).unwrap();
        let origin = Origin::of(&clone).unwrap();
        assert_eq!(origin.url, Some(format!("file://{}", remote.display())));
        assert_eq!(origin.revision, pushed);
        assert!(origin.depends_on.iter().any(|path| path.ends_with("logs/HEAD")));

        let unpushed = commit(&clone);
        let origin = Origin::of(&clone).unwrap();
        assert_eq!((origin.url, origin.revision), (None, unpushed));
    }
}
