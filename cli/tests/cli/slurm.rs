//! `ladle slurm`, with stand-ins for Slurm's commands.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Output};

use crate::support::Desk;

/// Gives the ids 1, 2 and so on, and keeps each job's arguments and script.
const SBATCH: &str = r#"#!/bin/sh
echo "$* ${SBATCH_ARRAY_INX-}" >>calls
id=$(($(wc -l <calls)))
cat >"$id.job"
echo "$id"
"#;

struct Cluster(Desk);

impl Cluster {
    /// `config` is what `scontrol` prints.
    fn new(config: &str) -> Self {
        let desk = Desk::new();
        desk.write("bin/sbatch", SBATCH);
        desk.write("bin/scontrol", format!("#!/bin/sh\necho '{config}'\n"));
        for program in ["bin/sbatch", "bin/scontrol"] {
            fs::set_permissions(desk.path(program), Permissions::from_mode(0o755)).unwrap();
        }
        Self(desk)
    }

    fn run(&self, options: &str) -> Output {
        let path = format!("{}:{}", self.0.path("bin").display(), std::env::var("PATH").unwrap());
        let mut ladle = self.0.command(&format!("slurm --store s --ladle echo {options}"), &[]);
        ladle.env("PATH", path).env("SBATCH_ARRAY_INX", "--array=9").output().unwrap()
    }

    /// Submits, and gives the value that counts of each of `names`, for each job.
    fn submit<const N: usize>(&self, options: &str, names: [&str; N]) -> Vec<[String; N]> {
        let output = self.run(options);
        assert!(output.status.success(), "{output:?}");
        let last = |call: &str, name| {
            let prefix = format!("--{name}=");
            call.rsplit(' ').find_map(|word| word.strip_prefix(&prefix)).unwrap_or("").to_owned()
        };
        let calls = fs::read_to_string(self.0.path("calls")).unwrap();
        calls.lines().map(|call| names.map(|name| last(call, name))).collect()
    }
}

#[test]
fn time_limits_follow_the_fuzzing_time() {
    for (options, expected) in [
        ("-- --time 8h", [["490"], ["11"]]),
        ("-- --time=61s --runs 5", [["12"], ["11"]]),
        ("--", [["11"], ["11"]]),
        ("-- --runs 5", [[""], ["11"]]),
        ("--sbatch=--time=7 -- --time 8h", [["7"], ["7"]]),
    ] {
        assert_eq!(Cluster::new("").submit(&format!("--shards 100 {options}"), ["time"]), expected);
    }
    let warning = Cluster::new("").run("--shards 1 -- --runs 5").stderr;
    assert!(String::from_utf8(warning).unwrap().contains("default time limit"));
}

#[test]
fn the_environment_is_exported_unless_the_user_says_otherwise() {
    for (options, expected) in [("--", "ALL"), ("--sbatch=--export=A,B", "A,B")] {
        let jobs = Cluster::new("").submit(&format!("--shards 2 {options}"), ["export"]);
        assert_eq!(jobs, [[expected]; 2]);
    }
}

#[test]
fn only_the_shards_are_an_array() {
    for (options, expected) in [
        ("--max-running 3", "0-7%3"),
        ("--sbatch=--array=0-7%2", "0-7%2"),
        ("--sbatch=--array --sbatch=3,5-7:2 --max-running 1", "3,5-7:2%1"),
        ("--sbatch=-a2", "2"),
    ] {
        let jobs = Cluster::new("").submit(&format!("--shards 8 {options}"), ["array"]);
        assert_eq!(jobs, [[expected], [""]]);
    }
    for array in ["0-8", "%2", "0-7%0", "", "1;2", "5-3"] {
        let cluster = Cluster::new("");
        let output = cluster.run(&format!("--shards 8 --sbatch=--array={array}"));
        assert_eq!(output.status.code(), Some(2), "{array}");
        assert!(!cluster.0.path("calls").exists());
    }
}

#[test]
fn shards_beyond_the_size_of_an_array_go_into_further_arrays() {
    let names = ["array", "dependency"];
    let cluster = Cluster::new("");
    let expected = [["0-1000", ""], ["0-1000", ""], ["0-497", ""], ["", "afterany:1:2:3"]];
    assert_eq!(cluster.submit("--shards 2500", names), expected);
    let mut job = Command::new("bash");
    let job = job.arg(cluster.0.path("3.job")).env("SLURM_ARRAY_TASK_ID", "497").output().unwrap();
    let arguments = String::from_utf8(job.stdout).unwrap();
    assert!(arguments.contains("--shard 2499/2500 ") && arguments.ends_with("shards/2499\n"));

    for config in
        ["MaxArraySize   = 4", "MaxArraySize = 9\nSchedulerParameters = max_array_tasks=4"]
    {
        let submit = |options| Cluster::new(config).submit(options, names);
        let one_by_one = [["0-3%2", ""], ["0-3%2", "afterany:1"], ["0-0%2", "afterany:2"]];
        assert_eq!(submit("--shards 9 --max-running 2")[..3], one_by_one);
        let two_by_two = [["0-3%8", ""], ["0-3%8", ""], ["0-0%8", "afterany:1"]];
        assert_eq!(submit("--shards 9 --max-running 8")[..3], two_by_two);
    }
}

#[test]
fn a_shard_beyond_the_size_of_an_array_can_run_again() {
    for (array, expected) in [
        ("9", &["9"][..]),
        ("010,3", &["3", "10"]),
        ("2-5,11", &["2", "3", "4", "5", "11"]),
        ("1-11:3", &["1", "4", "7", "10"]),
        ("0-11:9", &["0", "9"]),
    ] {
        let cluster = Cluster::new("MaxArraySize = 4");
        let jobs = cluster.submit(&format!("--shards 12 --sbatch=--array={array}"), ["array"]);
        let mut shards = Vec::new();
        for (id, [ranges]) in (1..).zip(&jobs[..jobs.len() - 1]) {
            for range in ranges.split(',') {
                let numbers: Vec<usize> = range.split(['-', ':']).flat_map(str::parse).collect();
                let (from, to) = (numbers[0], *numbers.get(1).unwrap_or(&numbers[0]));
                assert!(to < 4, "{ranges}");
                for index in (from..=to).step_by(*numbers.get(2).unwrap_or(&1)) {
                    let mut job = Command::new("bash");
                    job.arg(cluster.0.path(&format!("{id}.job")));
                    let output = job.env("SLURM_ARRAY_TASK_ID", index.to_string()).output();
                    let arguments = String::from_utf8(output.unwrap().stdout).unwrap();
                    shards.push(arguments.trim_end().rsplit('/').next().unwrap().to_owned());
                }
            }
        }
        assert_eq!(shards, expected, "{array}");
    }
}
