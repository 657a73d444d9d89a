//! The recipes of docs/gate.md, taken from that page and run on made-up histories.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::support::{Desk, LADLE, Ran};

const PAGE: &str = include_str!("../../../docs/gate.md");

const SEARCH: &str = "--edit lacks.special.search";
const SCOPE: &str = "--edit lacks.table-scope.template";
const SECTION: &str = "--edit lacks.special.section";

/// The page's one block of code that holds `text`.
fn block_with(text: &str) -> &'static str {
    let mut blocks = PAGE.split("```").skip(1).step_by(2).filter(|block| block.contains(text));
    let (Some(block), None) = (blocks.next(), blocks.next()) else { panic!("no one {text}") };
    block.split_once('\n').unwrap().1
}

/// A repository, `project`, whose parser is Ladle's with the flags in the file `source`.
struct History(Desk);

impl History {
    fn new() -> Self {
        let desk = Desk::new();
        for (name, script) in [
            ("bin/node", "exec sh \"$@\""),
            ("bin/npm", "[ \"$1\" = ci ] || { ! grep -q broken source && cp source built; }"),
        ] {
            desk.write(name, format!("#!/bin/sh\n{script}\n"));
            fs::set_permissions(desk.path(name), fs::Permissions::from_mode(0o755)).unwrap();
        }
        symlink(LADLE, desk.path("bin/ladle")).unwrap();
        desk.write("gitconfig", "[user]\nname = test\nemail = test@example.invalid");
        desk.write("project/.gitignore", "/built\n");
        let history = Self(desk);
        history.shell("git init --quiet --initial-branch main").expect(0);
        history
    }

    fn shell(&self, script: &str) -> Ran {
        let path = format!("{}:{}", self.0.path("bin").display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell.args(["-ec", script]).current_dir(self.0.path("project"));
        // In a hook of git's, its variables would lead to the real repository.
        shell.env_clear().env("PATH", path).env("TMPDIR", self.0.path(""));
        shell.env("GIT_CONFIG_GLOBAL", self.0.path("gitconfig")).env("GIT_CONFIG_NOSYSTEM", "1");
        let output = shell.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code().unwrap(), stdout, stderr }
    }

    /// Writes what `ladle init` does, and the page's rules for git.
    fn set_up(&self, keys: &str) {
        let (ignored, attributes) = block_with("# .gitignore").split_once("\n\n").unwrap();
        let adapter = "ladle serve $(cat built) | sed -u \"$(cat replies.sed 2>/dev/null)\"";
        (self.0.write("project/.gitignore", format!("/built\n{ignored}\n")))
            .write("project/.gitattributes", attributes)
            .write("project/ladle-adapter.mjs", adapter)
            .write(
                "project/ladle.toml",
                format!("{keys}\n[engines]\nmine = 'cmd:node ladle-adapter.mjs'\n"),
            );
    }

    /// One flag goes on each line, far enough apart to merge.
    fn change(&self, flags: &[&str]) -> &Self {
        self.0.write("project/source", flags.join("\n\n\n"));
        self
    }

    fn commit(&self, subject: &str) {
        self.shell(&format!("git add -A; git commit --quiet --allow-empty -m {subject}")).expect(0);
    }

    fn replay(&self) -> Ran {
        self.shell("npm run build; ladle replay")
    }

    fn replay_in_a_fresh_clone(&self, first: &str) -> Ran {
        let clone = "rm -rf ../clone; git clone --quiet . ../clone; cd ../clone";
        self.shell(&format!("{clone}\n{first}\nnpm run build; ladle replay"))
    }

    /// The subject of the commit that the page's recipe blames for `input`.
    fn bisect(&self, input: &str) -> String {
        self.0.write("input.html", input);
        self.shell(block_with("bisect run")).expect(0);
        let blamed = self.shell("git -C ../tried log -1 --format=%s refs/bisect/bad").expect(0);
        blamed.stdout.trim().into()
    }
}

#[test]
fn bisection_finds_a_commit_from_before_ladle_init_despite_stale_findings() {
    let history = History::new();
    history.change(&[SEARCH]).commit("released");
    history.shell("git tag v8.0.0").expect(0);
    history.change(&["broken"]).commit("does-not-build");
    history.change(&["--parser nonesuch"]).commit("does-not-start");
    history.change(&[SEARCH]).commit("good");
    history.change(&[SEARCH, SECTION]).commit("culprit");
    history.commit("later");
    history.set_up("");
    history.commit("init");
    history.change(&[SEARCH, SECTION, SCOPE]).commit("another-bug");

    // The folder holds regressions of its own, and the input shows an old bug as well.
    history.0.write("other.html", "<table><template><tr><table>");
    history.shell("npm run build; ladle diff ../other.html --baseline ladle").expect(1);
    assert_eq!(history.bisect("<i><search></i></search><b><section></b>"), "culprit");
    assert_eq!(history.shell("git status --short --branch").stdout, "## main\n");
}

#[test]
fn bisection_makes_the_comparisons_of_a_project_file_that_came_later() {
    let history = History::new();
    history.change(&[]).commit("released");
    history.shell("git tag v8.0.0").expect(0);
    history.commit("good");
    history.0.write("project/replies.sed", r#"s/\("html":.*\)&lt;/\1</"#);
    history.commit("culprit");
    history.commit("later");
    history.set_up("compare = 'serializer'");
    history.commit("init");
    assert_eq!(history.bisect("&lt;"), "culprit");
}

#[test]
fn the_workflows_baseline_is_the_first_parent_of_the_merge() {
    let workflow = block_with("pull_request");
    let step = workflow.split_once("- run: |\n").unwrap().1.split("\n      - ").next().unwrap();
    let step = step.replace("--time 25s", "--runs 3000 --seed 1");
    let depth = workflow.split_once("fetch-depth: ").unwrap().1.lines().next().unwrap();

    let history = History::new();
    history.set_up("");
    history.change(&[SEARCH]).commit("base");
    let pull_request = |name: &str, flags: &[&str]| {
        history.shell(&format!("git switch --quiet -c {name} main")).expect(0);
        history.change(flags).commit(name);
        let merge = format!("git switch --quiet -c {name}-merge main; git merge --no-ff {name}");
        history.shell(&merge).expect(0);
    };
    pull_request("harmless", &[SEARCH, ""]);
    pull_request("harmful", &[SEARCH, "--edit in-body.any-other-start-tag:ignored"]);
    // By the time of the run, the base branch has a fix that neither of them has.
    history.shell("git switch --quiet main").expect(0);
    history.change(&[]).commit("fix");
    for (name, status) in [("harmless", 0), ("harmful", 1)] {
        let clone = format!("git clone --depth {depth} -b {name}-merge file://$PWD ../{name}/work");
        history.shell(&format!("{clone}; cd ../{name}/work; npm run build\n{step}")).expect(status);
    }
}

#[test]
fn the_answers_of_two_branches_merge_and_lock_in_both_fixes() {
    let history = History::new();
    history.set_up("");
    history.change(&[SEARCH, SECTION, SCOPE]).shell("npm run build; ladle fuzz --runs 1");
    history.replay().expect(1);
    history.commit("start");
    let tracked = history.shell("git ls-files ladle-out").stdout;
    assert_eq!(tracked, "ladle-out/answers.txt\n");

    // Both authors know the old bugs, and so can tell a fix that uncovers one.
    history.shell("cp -R ladle-out ../known").expect(0);
    // These two bugs show in the same blocks, so both branches change the same lines.
    for (branch, flags) in [("one", ["", SECTION, SCOPE]), ("other", [SEARCH, "", SCOPE])] {
        history.shell(&format!("git switch --quiet -c {branch} main")).expect(0);
        history.shell("rm -r ladle-out; cp -R ../known ladle-out").expect(0);
        // The old bugs have no verdicts, so only a fresh clone passes.
        history.change(&flags).replay().expect(1);
        history.commit(branch);
    }
    history.shell("git merge --quiet --no-edit one").expect(0);
    history.replay_in_a_fresh_clone("").expect(0);
    for parent in ["HEAD^1", "HEAD^2"] {
        let undo_the_other_fix = format!("git checkout {parent} -- source");
        let ran = history.replay_in_a_fresh_clone(&undo_the_other_fix).expect(1);
        assert!(ran.stdout.contains("regressed"), "{}", ran.stdout);
    }
}
