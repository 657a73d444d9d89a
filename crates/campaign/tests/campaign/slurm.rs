use std::fs;
use std::io::Read;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use ladle_campaign::SlurmCampaign;
use tempfile::TempDir;

const HOSTILE: [&str; 6] = [
    "plain",
    "it's \"quoted\" ‘é’ *",
    "$(echo x) `echo y` $HOME; & | ~ !",
    "two\r\n#SBATCH --hold\nlines\n",
    "100%a %j %s",
    "back\\slash\\",
];

fn campaign(root: &Path, text: &str) -> SlurmCampaign {
    let fakes = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/campaign");
    let (ladle, sbatch) = (root.join(format!("ladle {text}")), root.join("sbatch"));
    symlink(fakes.join("fake-ladle.sh"), &ladle).unwrap();
    symlink(fakes.join("fake-sbatch.sh"), &sbatch).unwrap();
    SlurmCampaign {
        ladle,
        sbatch,
        shards: 4,
        store: format!("store {text}"),
        seed: u64::MAX,
        out: root.join(text),
        fuzz_options: vec!["--against".into(), text.into(), "".into()],
        sbatch_options: vec![format!("--comment={text}").into()],
        schedule: Default::default(),
    }
}

fn words(bytes: &[u8]) -> Vec<&str> {
    let text = str::from_utf8(bytes).unwrap();
    text.split_terminator('\0').collect()
}

fn run_job(root: &Path, id: u64, status: &str) -> Output {
    let mut bash = Command::new("bash");
    bash.arg(root.join(format!("{id}.job"))).current_dir(root);
    let variables = [("SLURM_ARRAY_TASK_ID", "2"), ("STATUS", status)];
    bash.envs(variables).output().unwrap()
}

#[test]
fn a_shard_starts_from_the_recorded_answers_and_the_verdicts() {
    for text in HOSTILE {
        let root = TempDir::new().unwrap();
        let campaign = campaign(root.path(), text);
        let (out, names) = (root.path().join(&campaign.out), ["answers.txt", "triage.txt"]);
        fs::create_dir_all(&out).unwrap();
        names.iter().for_each(|name| fs::write(out.join(name), name).unwrap());
        let jobs = campaign.submit().unwrap();
        assert!(run_job(root.path(), jobs.arrays[0], "0").status.success());
        for name in names {
            assert_eq!(fs::read_to_string(out.join("shards/2").join(name)).unwrap(), name);
        }
    }
}

#[test]
fn paths_and_options_stay_data() {
    for text in HOSTILE {
        let root = TempDir::new().unwrap();
        let campaign = campaign(root.path(), text);
        let jobs = campaign.submit().unwrap();
        let (store, out) = (&*campaign.store, campaign.out.to_str().unwrap());
        let (seed, folder) = (u64::MAX.to_string(), format!("{out}/shards/2"));
        let ours = ["fuzz", "--shard", "2/4", "--store", store, "--seed", &seed];
        let expected = [&ours[..], &["--out", &folder, "--against", text, ""]].concat();
        assert_eq!(words(&run_job(root.path(), jobs.arrays[0], "0").stdout), expected);
        let report = run_job(root.path(), jobs.report, "0").stdout;
        assert_eq!(words(&report), ["report", "--store", store, "--out", out]);

        let arguments = fs::read(root.path().join("41.arguments")).unwrap();
        let arguments = words(&arguments);
        assert!(arguments.ends_with(&[&format!("--comment={text}"), "--array=0-3", "--requeue"]));
        let log = format!("--output={}/logs/shard-%a.log", out.replace('%', "%%"));
        assert_eq!(arguments.contains(&&*log), !text.contains('\\'));
        let arguments = fs::read(root.path().join("42.arguments")).unwrap();
        assert!(words(&arguments).contains(&"--dependency=afterany:41"));
        let job = fs::read_to_string(root.path().join("41.job")).unwrap();
        assert!(!job.lines().any(|line| line.starts_with("#SBATCH")), "{job}");
    }
}

#[test]
fn findings_do_not_fail_a_job_but_errors_do() {
    let root = TempDir::new().unwrap();
    let jobs = campaign(root.path(), "out").submit().unwrap();
    let succeeds = |status| run_job(root.path(), jobs.arrays[0], status).status.success();
    assert_eq!(["0", "1", "2", "137"].map(succeeds), [true, true, false, false]);
}

#[test]
fn a_job_passes_sigterm_on_and_waits_for_the_last_sync() {
    let root = TempDir::new().unwrap();
    let jobs = campaign(root.path(), "out").submit().unwrap();
    for (status, expected) in [("1", 0), ("2", 2)] {
        let mut bash = Command::new("bash");
        bash.arg(root.path().join(format!("{}.job", jobs.arrays[0]))).stdout(Stdio::piped());
        let synced = root.path().join(status);
        let mut job = bash.env("STATUS", status).env("ON_TERM_WRITE", &synced).spawn().unwrap();
        job.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        Command::new("bash").args(["-c", "kill -TERM $0", &job.id().to_string()]).status().unwrap();
        assert_eq!(job.wait().unwrap().code(), Some(expected));
        assert!(synced.exists());
    }
}

#[test]
fn a_refusal_by_sbatch_is_passed_on() {
    let root = TempDir::new().unwrap();
    let mut campaign = campaign(root.path(), "out");
    campaign.sbatch_options = vec!["--partition=closed".into()];
    let error = campaign.submit().unwrap_err().to_string();
    assert!(error.ends_with("sbatch: error: invalid partition"), "{error}");
}

#[test]
fn no_script_is_made_with_a_password_or_without_shards() {
    let root = TempDir::new().unwrap();
    let mut campaign = campaign(root.path(), "out");
    campaign.shards = 0;
    assert!(campaign.script().is_err());
    (campaign.shards, campaign.store) = (1, "s3://user:hunter2@bucket".into());
    assert!(!campaign.script().unwrap_err().to_string().contains("hunter2"));
}

#[test]
#[ignore = "needs shellcheck"]
fn the_script_passes_shellcheck() {
    for text in HOSTILE {
        let root = TempDir::new().unwrap();
        let path = root.path().join("submit.sh");
        fs::write(&path, campaign(root.path(), text).script().unwrap()).unwrap();
        let output = Command::new("shellcheck").arg(path).output().unwrap();
        let complaints = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success(), "{complaints}");
    }
}
