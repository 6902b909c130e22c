//! What is recorded: community books, and files that are made to be hard on a recorder.

pub const QSORT: &str = "sorting/qsort";
pub const TAUTOLOGY: &str = "textbook/chap11/tautology";
pub const FLOOR_MOD: &str = "arithmetic-5/lib/floor-mod/floor-mod";

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (1..=count).map(text).collect()
}

/// 100 rules match each of 10,000 targets, and each fails at once on its own backchain limit of 0.
/// The targets are in the goal if `function` is `p`, and are a hypothesis of a rule if it is `h`.
pub fn backchain_limit(function: &str) -> String {
    let rules = each(100, |n| {
        format!(
            "(defaxiom p-by-{n} (implies (q {n} x) (equal (p x) t))
               :rule-classes ((:rewrite :backchain-limit-lst 0)))\n"
        )
    });
    let theorems = each(200, |theorem| {
        let calls = each(50, |n| format!(" ({function} (g {n} x{theorem}))"));
        format!("(thm (all (list{calls})))\n")
    });
    format!("{}{rules}{theorems}", include_str!("backchain-limit.lisp"))
}

/// A large world, and little proved in it.
pub fn large_library() -> String {
    include_str!("large-library.lisp").into()
}

/// A table of 100,000 entries is in every goal, and is the target of rules.
pub fn large_constant() -> String {
    let theorems = each(20, |n| {
        format!("(thm (equal (look (append (list {n} x) y) *table*) (seen {n} *table*)))\n")
    });
    format!("{}{theorems}", include_str!("large-constant.lisp"))
}

/// So many pairs of a small `defun` and a `defthm` about it.
pub fn tiny_events(pairs: usize) -> String {
    each(pairs, |n| {
        format!(
            "(defun f{n} (x) (cons {n} x))
             (defthm cdr-of-f{n} (equal (cdr (f{n} x)) x))\n"
        )
    })
}

/// One goal with twice so many applications, each on a target of its own.
pub fn one_goal(size: usize) -> String {
    format!("{}(thm (sound {size} x))", include_str!("one-goal.lisp"))
}
