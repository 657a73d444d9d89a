//! The tests that need a browser run once for each.
#![cfg(target_os = "linux")]

use std::io::ErrorKind;
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::time::Duration;
use std::{env, fs, thread};

use ladle_engines::Engine;
use ladle_engines::browser::Browser;
use ladle_records::Case;
use rustix::process::{Pid, Signal, kill_process};

use crate::support::*;

macro_rules! for_each_browser {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            #[test]
            #[ignore = "needs chromium"]
            fn chromium() {
                super::$test(super::Browser::Chromium);
            }

            #[test]
            #[ignore = "needs firefox"]
            fn firefox() {
                super::$test(super::Browser::Firefox);
            }
        }
    )*};
}

for_each_browser!(
    reports_whole_trees,
    inputs_load_nothing,
    a_microtask_after_the_parse_hangs_no_later_case,
    recovers_from_a_hang,
    recovers_from_a_crash,
    leaves_nothing_behind,
);

fn reports_whole_trees(browser: Browser) {
    let engine = &mut browser.start().unwrap();
    assert!(engine.version().contains(|c: char| c.is_ascii_digit()));
    for (case, expected) in examples() {
        assert_eq!(answer(engine, case), expected);
    }
    assert_eq!(quirks(engine, Case::new("<img name=compatMode>")), "quirks");
    assert_eq!(quirks(engine, Case::new("<!DOCTYPE html><img name=compatMode>")), "not-quirks");
    assert_eq!(quirks(engine, Case::fragment("x", "div")), "unknown");
    assert!(answer(engine, Case::fragment("x", "a b")).starts_with("unsupported"));

    let deep = answer(engine, Case::fragment("<span>".repeat(20_000), "div"));
    assert_eq!(deep.matches("<span>").count(), 20_000);
    declines_only_where_the_flag_matters(browser, engine);
}

fn a_microtask_after_the_parse_hangs_no_later_case(browser: Browser) {
    let engine = &mut browser.start().unwrap();
    let endless = "<select><selectedcontent></selectedcontent><option><x><option selected>";
    assert!(answer(engine, Case::new(endless)).contains("<selectedcontent>"));
    assert!(answer(engine, Case::new("later")).contains("\"later\""));
}

fn declines_only_where_the_flag_matters(browser: Browser, engine: &mut dyn Engine) {
    let mut is_compared = |case| !answer(engine, case).starts_with("unsupported");
    assert!(is_compared(Case::new("<noscript><b>")));
    for data in ["<NOSCRIPT/><b>", "<p><noscript><frameset>"] {
        assert!(!is_compared(scripted(Case::new(data))), "{data}");
    }
    for data in ["<b></noscript>", "<!--<noscript>-->", "<svg><noscript>", "<noscripts>"] {
        assert!(is_compared(scripted(Case::new(data))), "{data}");
    }
    assert!(is_compared(scripted(Case::fragment("x", "noscript"))));

    for (case, off, on) in [
        (
            Case::fragment("<noscript><b>", "div"),
            "| <noscript>\n|   <b>",
            "| <noscript>\n|   \"<b>\"",
        ),
        (Case::fragment("<b>", "noscript"), "| <b>", "| \"<b>\""),
    ] {
        let (asked, declined, expected) = match browser {
            Browser::Firefox => (scripted(case.clone()), case, on),
            _ => (case.clone(), scripted(case), off),
        };
        assert_eq!(answer(engine, asked), expected);
        assert!(answer(engine, declined).starts_with("unsupported"));
    }
}

fn inputs_load_nothing(browser: Browser) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let url = format!("http://{}/", listener.local_addr().unwrap());
    let inputs = [
        "<script>for(;;);</script><svg onload='for(;;);'><script>for(;;);</script>",
        "<img src=x onerror='for(;;);'><details open ontoggle='for(;;);'>",
        "<script src=URL></script><img src=URL srcset=URL><input type=image src=URL>",
        "<link rel=stylesheet href=URL><link rel=preconnect href=URL><link rel=prefetch href=URL>",
        "<link rel=preload as=image href=URL><style>@import 'URL';</style><body background=URL>",
        "<iframe src=URL></iframe><object data=URL></object><embed src=URL>",
        "<video src=URL poster=URL autoplay></video><audio><source src=URL><track src=URL>",
        "<meta http-equiv=refresh content='0;url=URL'><base href=URL><frameset><frame src=URL>",
        "<svg><image href=URL /><use href=URL#a /><feImage href=URL />",
    ];
    let mut cases = Vec::new();
    for data in inputs.map(|input| input.replace("URL", &url)) {
        cases.extend([Case::fragment(&data, "div"), scripted(Case::new(&data)), Case::new(data)]);
    }
    let mut engine = browser.start().unwrap();
    // Loads and handlers are queued, so the second round comes after they have had their chance.
    for _ in 0..2 {
        for answer in answers_within(&mut engine, &cases, Duration::from_secs(20)) {
            assert!(answer.starts_with("| "), "{answer}");
        }
        thread::sleep(Duration::from_secs(1));
    }
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

fn recovers_from_a_hang(browser: Browser) {
    // Each end tag searches the whole stack.
    let quadratic = "<span>".repeat(50_000) + &"</x>".repeat(1_000_000);
    let cases = ["a", &quadratic, "b"].map(|data| Case::fragment(data, "div"));
    let answers = answers_within(&mut browser.start().unwrap(), &cases, Duration::from_secs(2));
    assert_eq!(answers[0], "| \"a\"");
    assert!(answers[1] == "timeout");
    assert_eq!(answers[2], "| \"b\"");
}

fn recovers_from_a_crash(browser: Browser) {
    if is_owner() {
        let mut engine = browser.start().unwrap();
        signal_ready_and_wait();
        let cases = ["a", "b"].map(|data| Case::fragment(data, "div"));
        let answers = answers_within(&mut engine, &cases, AMPLE);
        assert!(answers[0].starts_with("panic: ") && answers[1] == "| \"b\"", "{answers:?}");
        return assert_eq!(answers_within(&mut engine, &cases, AMPLE), ["| \"a\"", "| \"b\""]);
    }
    let folder = tempfile::tempdir().unwrap();
    let name = format!("browser::recovers_from_a_crash::{}", browser.name());
    let mut owner = spawn_owner(&name, folder.path());
    wait_until("it runs", || folder.path().join("ready").exists());
    let mut tabs = processes_under(folder.path());
    tabs.retain(|id| {
        let arguments = fs::read_to_string(format!("/proc/{id}/cmdline")).unwrap_or_default();
        arguments.contains("--type=renderer") || arguments.contains("-contentproc")
    });
    assert!(!tabs.is_empty());
    for id in tabs {
        // One that has just ended by itself is as good.
        let _ = kill_process(Pid::from_raw(id.parse().unwrap()).unwrap(), Signal::KILL);
    }
    assert!(owner.wait().unwrap().success());
    assert_all_gone(folder.path());
}

fn leaves_nothing_behind(browser: Browser) {
    if is_owner() {
        let _engine = browser.start().unwrap();
        return signal_ready_and_wait();
    }
    let folder = tempfile::tempdir().unwrap();
    let name = format!("browser::leaves_nothing_behind::{}", browser.name());
    let mut owner = spawn_owner(&name, folder.path());
    wait_until("it runs", || folder.path().join("ready").exists());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    owner.kill().unwrap();
    owner.wait().unwrap();
    assert_all_gone(folder.path());
}

fn assert_all_gone(folder: &Path) {
    wait_until("all have died", || processes_under(folder).is_empty());
    let left: Vec<_> = fs::read_dir(folder).unwrap().map(|e| e.unwrap().file_name()).collect();
    assert_eq!(left, ["ready"]);
}

#[test]
fn a_missing_or_broken_browser_gets_a_clear_message() {
    if is_owner() {
        let message = Browser::Firefox.start().err().unwrap().to_string();
        return assert!(message.contains(&env::var("EXPECTED").unwrap()), "{message}");
    }
    let folder = tempfile::tempdir().unwrap();
    let broken = folder.path().join("broken");
    fs::write(&broken, "#!/bin/sh\necho no display >&2; exit 9").unwrap();
    fs::set_permissions(&broken, fs::Permissions::from_mode(0o755)).unwrap();
    for (setting, expected) in [
        ("", "no firefox or firefox-esr on PATH; install"),
        ("/no/such", "\"/no/such\", which is no program; install"),
        ("broken", "(exit status: 9) before it opened the page\nstandard error:\nno display"),
    ] {
        let name = "browser::a_missing_or_broken_browser_gets_a_clear_message";
        let mut owner = owner(name, folder.path());
        owner.env("PATH", folder.path()).env("LADLE_FIREFOX", setting);
        assert!(owner.env("EXPECTED", expected).status().unwrap().success());
    }
}
