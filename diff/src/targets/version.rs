//! The version of a parser that a user's fuzz crate depends on.

use std::path::Path;
use std::process::Command;

/// The version that `cargo` gives the crate in `folder` for its dependency `package`. That of a
/// working copy has its commit too, and says whether files have changed since.
pub fn version_of(package: &str, cargo: &str, folder: &str) -> String {
    let mut tree = Command::new(cargo);
    tree.args(["tree", "--offline", "--edges=normal", "--depth=1", "--prefix=none"]);
    let listing = output_of(tree.current_dir(folder)).unwrap_or_default();
    let Some((version, source)) = find(&listing, package) else { return "unknown".into() };
    let mut git = Command::new("git");
    git.args(["describe", "--always", "--dirty", "--exclude=*"]).current_dir(source);
    match source {
        "" => version.into(),
        _ if Path::new(source).is_absolute() => {
            format!("{version} ({})", output_of(&mut git).as_deref().unwrap_or("working copy"))
        }
        _ => format!("{version} ({source})"),
    }
}

fn output_of(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().into())
}

/// The version of `package`, and its folder or repository unless it is from a registry.
fn find<'a>(listing: &'a str, package: &str) -> Option<(&'a str, &'a str)> {
    let rest = listing.lines().find_map(|line| line.strip_prefix(package)?.strip_prefix(" v"))?;
    Some(rest.strip_suffix(')').and_then(|rest| rest.split_once(" (")).unwrap_or((rest, "")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_package_is_found_by_its_whole_name() {
        let listing = "mine-fuzz v0.0.0 (/a/fuzz)\nmine v1.2.3-rc.1 (/a (copy))\nother v2.0.0";
        assert_eq!(find(listing, "mine"), Some(("1.2.3-rc.1", "/a (copy)")));
        assert_eq!(find(listing, "other"), Some(("2.0.0", "")));
        assert_eq!(find(listing, "min"), None);
    }
}
