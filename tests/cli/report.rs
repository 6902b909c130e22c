//! The page, and other tools' formats.

use crate::support::{Lab, Said, read};

const HOSTILE: &str = "(defstub |<b>f| (x y) t) (defun wrap (x) (list (|<b>f| \"</script><script>document.title='owned'</script><!--\" x) x))
    (thm (equal (wrap a) b))";

#[test]
fn exports_hold_every_application() {
    let lab = Lab::builtin();
    lab.example("rev");
    let count = lab.count("SELECT count(*) FROM applications");
    let folded = lab
        .run(&["export", "folded", "-o", "-"])
        .exits(0)
        .prints(&["THM;(:DEFINITION REVERSE);(:REWRITE REVAPPEND-REMOVAL) "])
        .out;
    assert_eq!(
        folded
            .lines()
            .map(|line| line.rsplit(' ').next().unwrap().parse::<i64>().unwrap())
            .sum::<i64>(),
        count
    );
    let events = lab.run(&["export", "perfetto", "-o", "-"]).exits(0).json()["traceEvents"].take();
    let mut ends: Vec<i64> = Vec::new();
    for slice in events
        .as_array()
        .unwrap()
        .iter()
        .filter(|event| event["ph"] == "X")
    {
        let (start, end) = (
            slice["ts"].as_i64().unwrap(),
            slice["ts"].as_i64().unwrap() + slice["dur"].as_i64().unwrap(),
        );
        ends.retain(|outer| *outer > start);
        assert!(
            ends.last().is_none_or(|outer| end <= *outer),
            "{slice} does not nest"
        );
        ends.push(end);
    }
    assert_eq!(
        events
            .as_array()
            .unwrap()
            .iter()
            .filter(|event| event["cat"] == "application")
            .count() as i64,
        count
    );
}

#[test]
fn a_users_text_cannot_end_the_script() {
    let lab = Lab::builtin();
    lab.record_text(HOSTILE).exits(0);
    let page = lab.run(&["report", "-o", "-"]).exits(0).out;
    assert!(
        page.contains("owned")
            && !page.contains("<b>")
            && !page.contains("<!--")
            && !page.contains("://")
    );
    assert_eq!(page.matches("</script>").count(), 2);
}

/// Opens the page, runs `script` in it, and gives what that returns.
fn browse(lab: &Lab, script: &str) -> String {
    lab.run(&["report", "-o", "page.html"]).exits(0);
    let probe = format!(
        "<script type=module>const $ = (s) => [...document.querySelectorAll(s)]; const seen = (() => {{ {script} }})(); document.body.textContent = `seen ${{seen}}`</script></body>"
    );
    let page = lab.write(
        "probe.html",
        read(lab.path("page.html")).replace("</body>", &probe),
    );
    let mut browser = lab.program(&std::env::var("CHROMIUM").unwrap_or_else(|_| "chromium".into()));
    browser.args("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --dump-dom".split(' '));
    browser.args(
        rustix::process::geteuid()
            .is_root()
            .then_some("--no-sandbox"),
    );
    let said = Said::from(
        browser
            .arg(format!("--user-data-dir={}", lab.path("profile").display()))
            .arg(page)
            .output()
            .expect("Chromium runs"),
    )
    .exits(0);
    said.out
        .split_once("<body>seen ")
        .unwrap_or_else(|| panic!("the page's script failed: {}", said.err))
        .1
        .into()
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_answers_clicks_and_searches() {
    let lab = Lab::builtin();
    lab.example("rev");
    let script = "$('.subterm').find((it) => it.textContent == '(APPEND (REV X) Y)').click();
        const search = $('#search')[0]; search.value = 'reverse)'; search.oninput();
        const before = $('#applications .row').length; $('#applications .toggle').find((it) => it.textContent).click();
        return [$('#goal-name')[0].textContent, $('#applications .row').length > before, $('.flame').length > 10, $('#origin')[0].textContent]";
    let seen = browse(&lab, script);
    assert!(
        seen.starts_with("Subgoal 1,true,true,")
            && seen.contains("preprocessing with (:REWRITE REVAPPEND-REMOVAL)"),
        "{seen}"
    );
    lab.record_text(HOSTILE).exits(0);
    let seen = browse(
        &lab,
        "return [document.title == 'owned', $('b').length, $('#formula')[0].textContent.includes('</' + 'script>')]",
    );
    assert!(seen.starts_with("false,0,true"), "{seen}");
}
