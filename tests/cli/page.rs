//! The page of `prover report`, as a user meets it in a browser.

use crate::browser::Browser;
use crate::support::{Lab, read, squeezed};
use serde_json::Value;

const HOSTILE: &str = r#"
    (defstub |<b>f%| (x y) t)
    (defun |<i>wrap%| (x) (list (|<b>f%| "</script><script>document.title='owned'</script><!-- é😀" x) x))
    (thm (equal (|<i>wrap%| a) b))"#;

/// Writes the page of the lab's trace, and opens it.
fn open(lab: &Lab, options: &str) -> Browser {
    let report = format!("$PROVER report -o page.html {options}");
    lab.shell(&report).exits(0);
    let mut browser = Browser::start();
    browser.open(&lab.path("page.html"), "");
    browser
}

#[track_caller]
fn assert_shows(browser: &mut Browser, selector: &str, parts: &[&str]) {
    let text = browser.text(selector);
    for part in parts {
        assert!(text.contains(&squeezed(part)), "no `{part}` in: {text}");
    }
}

/// Follows every link of every view that they lead to, and gives the number of views. None may be
/// missing, or have anything cut off at its right.
fn visit_every_view(browser: &mut Browser) -> u64 {
    let script = "
        const pending = new Set([location.hash]);
        for (const href of pending) {
          if (href !== location.hash) {
            location.replace(href);
            await new Promise((done) => addEventListener('hashchange', done, { once: true }));
          }
          if (document.title.startsWith('Not found')) return `${href} is missing`;
          const cut = all('html, #outline, #main, #side, pre').find((it) => it.scrollWidth > it.clientWidth);
          if (cut) return `${href} has ${cut.outerHTML.slice(0, 80)} cut off`;
          if (all('b:not(p > b), i, img').length > 0) return `${href} has a user's markup`;
          for (const link of all('a')) pending.add(link.getAttribute('href'));
        }
        return pending.size";
    let visited = browser.run(script);
    visited.as_u64().unwrap_or_else(|| panic!("{visited}"))
}

/// The page's tables.
fn data(html: &str) -> Value {
    let (_, rest) = html.split_once(r#"id="data">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

#[test]
fn a_users_text_cannot_end_a_script() {
    let lab = Lab::builtin();
    lab.record_text(HOSTILE).exits(0);
    let page = lab.run(&["report", "-o", "-"]).exits(0).out;
    assert!(page.contains("owned"));
    for markup in ["<b>", "<!--", "://"] {
        assert!(!page.contains(markup), "{markup}");
    }
    assert_eq!(page.matches("</script>").count(), 3);
}

#[test]
fn a_failed_proof_is_whole_before_a_larger_one_has_any_room() {
    let lab = Lab::builtin();
    // Escaped, each proof's constant takes a megabyte, in its goal and in its applications.
    let mut book = String::from("(defun same (x) x)");
    for number in 0..24 {
        let constant = format!("\"{number}{}\"", "<".repeat(170_000));
        book += &format!("(thm (consp (same (cons a {constant}))))");
    }
    book += &read(crate::support::source("examples/hypothesis.lisp"));
    lab.record_text(&book).exits(0);
    let said = lab.shell("$PROVER report --proof all -o page.html --format json");
    let said = said.exits(0).json();
    assert!(said["bytes"].as_u64().unwrap() < 20_000_000);
    assert!(said["left_out"].to_string().contains("goal formulas"));

    let data = data(&read(lab.path("page.html")));
    let of_failed = "WHERE proof IN (SELECT id FROM proofs WHERE status = 'failed')";
    for (table, view) in [("formulas", "goals"), ("details", "applications")] {
        let kept = data[table]["rows"].as_array().unwrap();
        let kept = Vec::from_iter(kept.iter().map(|row| row[0].to_string()));
        let wanted = lab.rows(&format!("SELECT id FROM {view} {of_failed}"));
        assert!(!wanted.is_empty() && wanted.iter().all(|id| kept.contains(id)));
    }
}

#[test]
fn a_diff_takes_two_runs_that_exist() {
    let lab = Lab::builtin();
    lab.example("today");
    for (options, complaint) in [
        ("--diff 1", "2 values required"),
        ("--diff 1 2", "there is no run 2"),
        ("--diff 1 1 --run 1", "cannot be used with"),
    ] {
        let said = lab.shell(&format!("$PROVER report -o page.html {options}"));
        said.exits(2).warns(complaint);
    }
}

#[test]
#[ignore = "needs ACL2 with its books, and Chromium"]
fn two_clicks_lead_from_a_broken_book_to_the_failing_hypothesis() {
    let lab = Lab::acl2();
    let book = read(Lab::system_books().join("sorting/perm.lisp"));
    let (before, rest) = book.split_once("(defthm perm-rm").unwrap();
    let rest = rest.replacen("(perm x y)", "(and (perm x y) (true-listp x))", 1);
    lab.record_text(&format!("{before}(defthm perm-rm{rest}"))
        .exits(0);
    let mut browser = open(&lab, "");
    let opening = browser.text("#panes");
    assert_shows(&mut browser, "#main h2", &["Goal key checkpoint"]);
    let suspect = ".likely:first-of-type";
    assert_shows(
        &mut browser,
        suspect,
        &["1 (:REWRITE PERM-RM) failed a hypothesis"],
    );

    browser.click(&format!("{suspect} a"), "Subgoal *1/1");
    let marked = browser.text(".formula [data-suspects^='1']");
    assert_eq!(marked, "(PERM (RM (CAR X) Y) (RM (CAR X) Z))");
    browser.click(&format!("{suspect} a"), "See hypothesis 2 fail");
    assert_eq!(browser.text(".at-fault"), "Hyp 2 (TRUE-LISTP X)");
    assert_shows(&mut browser, ".fault", &["Hyp 2 needed (TRUE-LISTP Y)"]);
    browser.back();
    assert_shows(&mut browser, "#main h2", &["Subgoal *1/1"]);
    browser.back();
    assert_eq!(browser.text("#panes"), opening);
}

#[test]
#[ignore = "needs Chromium"]
fn a_subterm_a_rule_and_an_application_show_what_the_commands_print() {
    let lab = Lab::builtin();
    lab.example("rev");
    let mut browser = open(&lab, "");
    assert_shows(
        &mut browser,
        "#main h2",
        &["Subgoal 1 key checkpoint 1 of 3"],
    );
    let formula = browser.run("return all('.formula')[0].textContent");
    assert!(
        lab.run(&["checkpoints"])
            .out
            .contains(formula.as_str().unwrap())
    );

    browser.click(".subterm", "(APPEND (REV X) Y)");
    let origin = lab.run(&["origin", "(append (rev x) y)"]).exits(0).out;
    assert_shows(
        &mut browser,
        "#side",
        &[&origin, "(:DEFINITION BINARY-APPEND)"],
    );

    browser.click("#side .answer a", "(:REWRITE REVAPPEND-REMOVAL)");
    let why = lab
        .run(&["why", "(:rewrite revappend-removal)"])
        .exits(0)
        .out;
    assert_shows(&mut browser, "#main", &["Lhs (REVAPPEND X Y)", &why]);

    browser.click("#side .application a", "REVAPPEND-REMOVAL");
    let address = browser.run("return location.hash");
    let address = address.as_str().unwrap();
    let id = address.strip_prefix("#application/").unwrap();
    let shown = lab.run(&["show", id, "--format", "json"]).exits(0).json();
    browser.open(&lab.path("page.html"), address);
    let mut terms = vec![&shown["target"], &shown["result"]];
    terms.extend(shown["type_alist"].as_array().unwrap());
    terms.extend(shown["polynomials"].as_array().unwrap());
    for term in terms {
        assert_shows(&mut browser, "#main", &[term.as_str().unwrap()]);
    }
    let frames = shown["gstack"].as_array().unwrap();
    assert_eq!(
        browser.run("return all('.stack > * > .field').length"),
        frames.len()
    );
    for frame in frames {
        let selector = format!(".stack > * > .field:nth-child({})", frame["number"]);
        assert_shows(&mut browser, &selector, &[frame["term"].as_str().unwrap()]);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_keyboard_reaches_goals_subterms_and_the_search() {
    let lab = Lab::builtin();
    lab.example("rev");
    let mut browser = open(&lab, "");
    browser.press(&["u"]);
    assert_shows(&mut browser, "#main h2", &["Goal'"]);
    assert_shows(&mut browser, ".gone", &["(REVAPPEND X Y)"]);
    assert_shows(&mut browser, ".formula .new", &["(APPEND (REV X) Y)"]);
    assert_shows(
        &mut browser,
        "#main .chips",
        &["(:REWRITE REVAPPEND-REMOVAL)"],
    );
    browser.press(&["k"]);
    browser.press(&["j"]);
    assert_shows(&mut browser, "#main h2", &["Goal'"]);
    browser.press(&["n"]);
    browser.press(&["Tab", "Tab", "Enter"]);
    assert_eq!(browser.text(".subterm.chosen"), "(INTEGERP N)");
    browser.press(&["Escape"]);
    assert_eq!(browser.text(".subterm.chosen"), "");
    browser.press(&["/", "r", "e", "v", "a", "Enter"]);
    assert_shows(&mut browser, "#main", &["(:REWRITE REVAPPEND-REMOVAL)"]);
}

#[test]
#[ignore = "needs Chromium"]
fn with_no_failure_it_opens_on_the_costs_and_a_bar_leads_to_its_applications() {
    let lab = Lab::builtin();
    lab.example("yesterday");
    let mut browser = open(&lab, "");
    let profile = lab.run(&["profile", "--format", "json"]).exits(0).json();
    let costliest = browser.run("return all('#main .costs a')[0].textContent");
    assert_eq!(costliest, profile["proofs"][0]["name"]);
    browser.click("#tabs a", "Flame graph");
    browser.click(".flame > .bars > * > .bar", "BINARY-APPEND");
    let sql = "SELECT count(*) FROM applications WHERE rune LIKE '% BINARY-APPEND)' AND depth = 0";
    assert_eq!(
        browser.run("return all('#side .application').length"),
        lab.count(sql)
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_diff_has_both_runs_where_they_part() {
    let lab = Lab::builtin();
    lab.example("yesterday");
    lab.example("today");
    let mut browser = open(&lab, "--diff 1 2");
    assert_shows(
        &mut browser,
        ".cause",
        &["(:REWRITE LEN-OF-APPEND)", "disabled in run 2"],
    );
    assert_shows(
        &mut browser,
        ".run:first-child",
        &["Run 1 proved", "LEN-OF-APPEND"],
    );
    assert_shows(&mut browser, ".run:last-child", &["Run 2 failed"]);
    browser.resize(900);
    let tops = browser.run("return all('.run').map((it) => it.offsetTop)");
    assert_eq!(tops[0], tops[1]);
    browser.click(".run a", "To the failure");
    assert_shows(&mut browser, "#main h2", &["key checkpoint"]);
    browser.back();
    browser.click(".cause a", "LEN-OF-APPEND");
    assert_shows(&mut browser, "#main", &["Why in run 1", "Why in run 2"]);
}

#[test]
#[ignore = "needs Chromium"]
fn every_link_leads_to_a_view_that_fits_and_users_text_stays_text() {
    let lab = Lab::builtin();
    lab.record_text(HOSTILE).exits(0);
    let mut browser = open(&lab, "");
    browser.resize(900);
    assert_shows(&mut browser, ".formula", &["</script><!-- é😀"]);
    // A subterm that comes after text of more bytes than characters.
    let variables = browser
        .run("return all('.subterm .subterm .subterm .subterm').map((it) => it.textContent)");
    assert!(
        variables.as_array().unwrap().contains(&"A".into()),
        "{variables}"
    );
    assert!(visit_every_view(&mut browser) > 6);
    assert_ne!(browser.run("return document.title"), "owned");
    for example in ["hypothesis", "loop"] {
        lab.example(example);
        lab.run(&["report", "-o", "page.html"]).exits(0);
        browser.open(&lab.path("page.html"), "");
        if example == "loop" {
            assert_shows(&mut browser, "#side", &["a loop in rewriting"]);
        } else {
            assert!(visit_every_view(&mut browser) > 15);
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_large_formula_folds() {
    let lab = Lab::builtin();
    let items = String::from_iter((0..80).map(|number| format!("(p (p (p (p item{number}))))")));
    let theorem = format!("(thm (implies (p x) (p (p (p (list {items}))))))");
    lab.record_text(&format!("(defstub p (x) t) {theorem}"))
        .exits(0);
    let mut browser = open(&lab, "");
    assert!(!browser.text(".formula").contains("ITEM79"));
    browser.run("withText('button', 'Unfold all').click()");
    assert_shows(&mut browser, ".formula", &["ITEM79"]);
}
