//! `defthm` and its kin.

use super::admitter::Admitter;
use super::formulas::equivalence_formula;
use super::hints::Advice;
use super::options::{Options, elements};
use super::rejection::{Admitted, reject};
use super::rules::Corollary;
use crate::lisp::{ACL2, COMMON_LISP, Object, Symbol, list, s};
use crate::logic::{Rune, Term};

const THM_OPTIONS: [&str; 2] = ["HINTS", "OTF-FLG"];
const DEFTHM_OPTIONS: [&str; 3] = ["HINTS", "RULE-CLASSES", "OTF-FLG"];
/// For `defequiv` and `defcong`.
const GENERATED_OPTIONS: [&str; 3] = ["HINTS", "OTF-FLG", "EVENT-NAME"];

/// The events that name a formula and make rules of it.
#[derive(Clone, Copy, PartialEq)]
pub enum TheoremEvent {
    Defthm,
    /// The rules start disabled.
    Defthmd,
    /// The formula is not proved.
    Defaxiom,
}

impl Admitter<'_> {
    pub(super) fn thm(&mut self, formula: &Object, options: &[Object]) -> Admitted {
        let options = Options::parse(options, &THM_OPTIONS)?;
        let formula = self.logical(formula)?;
        self.prove("THM", &formula, Advice::from(&options))
    }

    pub(super) fn theorem(
        &mut self,
        event: TheoremEvent,
        name: &Object,
        formula: &Object,
        options: &[Object],
    ) -> Admitted {
        self.named_formula(event, name, formula, options)?;
        if event == TheoremEvent::Defthmd
            && let Some(name) = name.symbol()
        {
            self.disable_event(name);
        }
        Ok(())
    }

    fn named_formula(
        &mut self,
        event: TheoremEvent,
        name: &Object,
        formula: &Object,
        options: &[Object],
    ) -> Admitted {
        let is_axiom = event == TheoremEvent::Defaxiom;
        if is_axiom && self.scope.may_be_hidden {
            reject!("an axiom cannot be local, or inside an encapsulate.");
        }
        let options = Options::parse(options, &DEFTHM_OPTIONS)?;
        let formula = self.logical(formula)?;
        let classes = rule_classes(options.get("RULE-CLASSES"))?;
        let class_list = Object::list(classes.clone());
        let signature = list![Symbol::acl2("DEFTHM"), formula.to_object(), class_list];
        let Some(symbol) = self.introduce(name, signature)? else {
            return Ok(());
        };

        // The rules are made first, so that a bad one is refused before the proof. The proof then
        // runs in the world without them.
        let without_rules = self.world.clone();
        self.world.add_name(symbol);
        let corollaries = self.add_theorem_rules(name, &classes, &formula)?;
        let mut with_rules = std::mem::replace(&mut self.world, without_rules);
        let shown = self.world.vocabulary.style.symbol(symbol);
        if !is_axiom {
            self.prove(&shown, &formula, Advice::from(&options))?;
        }
        for corollary in &corollaries {
            self.prove_corollary(&shown, &formula, corollary)?;
        }
        // What a proof has published must not be published again.
        with_rules.news = std::mem::take(&mut self.world.news);
        self.world = with_rules;

        if is_axiom && !self.is_in_prelude() {
            self.world.axioms.push(formula.clone());
        }
        self.constrain_by(&formula);
        // A corollary's proof may have used a local witness, as the theorem's may.
        for corollary in &corollaries {
            self.constrain_by(&corollary.formula);
        }
        self.world.theorems.insert(symbol, formula);
        Ok(())
    }

    /// Gives the corollaries that are still to prove.
    fn add_theorem_rules(
        &mut self,
        name: &Object,
        classes: &[Object],
        formula: &Term,
    ) -> Admitted<Vec<Corollary>> {
        let mut corollaries = Vec::new();
        for (position, class) in classes.iter().enumerate() {
            let rune = rune_for(name, classes, position);
            if let Some(corollary) = self.add_rules(&rune, class, formula)? {
                corollaries.push(corollary);
            }
            self.world.runes.push(rune);
        }
        Ok(corollaries)
    }

    fn prove_corollary(&mut self, name: &str, theorem: &Term, corollary: &Corollary) -> Admitted {
        let conjecture = Term::apply(s::IMPLIES, [theorem.clone(), corollary.formula.clone()]);
        let advice = Advice {
            hints: corollary.hints.as_ref(),
            otf_flg: false,
        };
        self.prove(name, &conjecture, advice)
    }

    pub(super) fn defequiv(&mut self, relation: &Object, options: &[Object]) -> Admitted {
        let name = self.symbol_like(relation, &format!("{}-IS-AN-EQUIVALENCE", relation.name()));
        let formula = equivalence_formula(relation);
        self.generated_theorem(&name, &formula, s::EQUIVALENCE, options)
    }

    /// That keeping the equivalence `inside` at `position` keeps `outside` for the call.
    pub(super) fn defcong(
        &mut self,
        inside: &Object,
        outside: &Object,
        call: &Object,
        position: &Object,
        options: &[Object],
    ) -> Admitted {
        let mut changed = call.items().unwrap_or_default();
        let argument = match position.natural() {
            Some(index @ 1..) => changed.get_mut(index as usize),
            _ => None,
        };
        let Some(argument) = argument.filter(|it| it.symbol().is_some()) else {
            reject!("{position} is not the position of a variable in {call}.");
        };
        let new = self.symbol_like(argument, &format!("{}-EQUIV", argument.name()));
        let old = std::mem::replace(argument, new.clone());
        let hyp = list![inside, old, new];
        let conclusion = list![outside, call, Object::list(changed)];
        let formula = list![s::IMPLIES, hyp, conclusion];

        let function = call.car().name();
        let name = format!(
            "{}-IMPLIES-{}-{function}-{position}",
            inside.name(),
            outside.name()
        );
        let name = self.symbol_like(inside, &name);
        self.generated_theorem(&name, &formula, s::CONGRUENCE, options)
    }

    /// A `defthm` of one class, named `default_name` unless the options have an `:event-name`.
    fn generated_theorem(
        &mut self,
        default_name: &Object,
        formula: &Object,
        class: Symbol,
        options: &[Object],
    ) -> Admitted {
        let options = Options::parse(options, &GENERATED_OPTIONS)?;
        let name = options.get("EVENT-NAME").unwrap_or(default_name);
        let mut passed_on = vec![Symbol::keyword("RULE-CLASSES").into(), class.into()];
        for (key, value) in options.iter() {
            if key != "EVENT-NAME" {
                passed_on.extend([Symbol::keyword(key).into(), value.clone()]);
            }
        }
        self.theorem(TheoremEvent::Defthm, name, formula, &passed_on)
    }

    /// A symbol of `like`'s package, or of ACL2's in place of Lisp's own.
    fn symbol_like(&self, like: &Object, name: &str) -> Object {
        let package = match like.symbol().map(Symbol::package) {
            None | Some(COMMON_LISP) => ACL2,
            Some(package) => package,
        };
        let packages = &self.world.vocabulary.style.packages;
        packages.intern(package, name).into()
    }
}

/// The value of `:rule-classes`, with each class in full, as `(keyword . options)`.
fn rule_classes(given: Option<&Object>) -> Admitted<Vec<Object>> {
    let Some(given) = given else {
        return Ok(vec![list![s::REWRITE]]);
    };
    if given.keyword().is_some() {
        return Ok(vec![list![given]]);
    }
    let in_full = |class: &Object| {
        if class.is_cons() {
            class.clone()
        } else {
            list![class]
        }
    };
    Ok(elements(given)?.iter().map(in_full).collect())
}

/// The rune for the class at `position`. It has an index only if there are several of its kind.
fn rune_for(name: &Object, classes: &[Object], position: usize) -> Rune {
    let keyword = classes[position].car();
    let count_in = |classes: &[Object]| classes.iter().filter(|it| it.car() == keyword).count();
    let index = if count_in(classes) > 1 {
        Object::Int(count_in(&classes[..=position]) as i64)
    } else {
        Object::NIL
    };
    Rune(Object::dotted([keyword.clone(), name.clone()], index))
}
