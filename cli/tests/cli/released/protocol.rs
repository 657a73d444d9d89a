//! Both sides of the line protocol, as released.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use super::{Fields, losses, released};
use crate::support::{Desk, text};

#[test]
fn serve_gives_the_released_replies() {
    let requests = released("requests.jsonl").join("\n") + "\n";
    let stdout = Desk::new().feed("serve", &[], &requests).expect(0).stdout;
    let read = |line: &str| line.parse::<Value>().unwrap();
    let mut now: Vec<Value> = stdout.lines().map(read).collect();
    let mut then: Vec<Value> = released("replies.jsonl").iter().map(|line| read(line)).collect();
    // It may have learnt more, and has another version.
    let could = then[0]["can"].as_array().unwrap();
    now[0]["can"].as_array_mut().unwrap().retain(|ability| could.contains(ability));
    then.iter_mut().for_each(|reply| _ = reply.as_object_mut().unwrap().remove("version"));
    assert_eq!(losses(&now.into(), &then.into()), [""; 0]);
}

#[test]
fn a_released_adapter_gets_the_released_requests_and_no_others() {
    let desk = Desk::new();
    let can = r#""can":["html","pieces","bytes","positions","errors","shadow_roots"]"#;
    let adapter =
        format!(r#"cmd:tee -a requests | "$LADLE" serve | sed -u 's/"can":[^]]*]/{can}/'"#);
    let words = "fuzz --runs 64 --seed 1 --jobs 1 --no-corpus \
                 --compare serializer,pieces,encoding,positions,errors --against";
    desk.feed(words, &[&adapter], "").expect(0);
    let (mut fields, mut wanted) = (Fields::default(), BTreeSet::new());
    // A process that is ended may leave half a line.
    let log = fs::read_to_string(desk.path("requests")).unwrap();
    for request in log.lines().filter_map(|line| line.parse::<Value>().ok()) {
        assert!(request.get("context").is_some() && request.get("scripting").is_some());
        fields.add("", &request);
        wanted.extend(request["want"].as_array().into_iter().flatten().map(Value::to_string));
    }
    #[rustfmt::skip]
    assert_eq!(Vec::from_iter(&fields.0), [
        " object", ".bytes array", ".bytes[] string", ".context null", ".context string",
        ".data string", ".pieces array", ".pieces[] string", ".scripting boolean",
        ".shadow_roots boolean", ".want array", ".want[] string",
    ]);
    assert_eq!(Vec::from_iter(wanted), [r#""errors""#, r#""html""#, r#""positions""#]);
}

#[test]
fn each_released_field_of_a_reply_is_understood() {
    let diff = |script: &str, status| {
        let (desk, adapter) =
            (Desk::new(), format!("mine=cmd:\"$LADLE\" serve | sed -u '{script}'"));
        desk.feed("diff - --against", &[&adapter], "<wbr>").expect(status);
        desk
    };
    let desk = diff(r#"s/^{/{"version":"7.1","unknown":[1],/"#, 0);
    assert_eq!(desk.report("ladle-out")["engines"]["mine"]["version"], "7.1");
    let desk = diff(r#"/<wbr>"/c{"unsupported":"no wbr"}"#, 2);
    assert_eq!(desk.report("ladle-out")["latest_run"]["unsupported_reasons"]["mine"], "no wbr");
    let finding = diff(r#"/<wbr>"/c{"error":"oh no"}"#, 1).finding();
    assert!(finding["kind"] == "panic" && text(&finding, "message").contains("oh no"));
    let finding = diff(r#"/<wbr>"/s/^{/{"quirks":"not-quirks",/"#, 1).finding();
    assert_eq!(finding["quirks"], json!(["quirks", "not-quirks"]));
}
