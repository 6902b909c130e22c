//! `defthm` and its kin.

use super::{Admitted, Admitter, Mode, option, options};
use crate::lisp::{Object, Symbol, list, s};
use crate::logic::{Declaration, Rune};

const OPTIONS: [&str; 4] = ["HINTS", "RULE-CLASSES", "OTF-FLG", "DOC"];

impl Admitter<'_> {
    pub(super) fn thm(&mut self, formula: &Object, list: &[Object]) -> Admitted {
        let given = options(list, &["HINTS", "OTF-FLG"])?;
        self.prove(
            "THM",
            &self.logical(formula)?,
            option(&given, "HINTS"),
            option(&given, "OTF-FLG"),
        )
    }

    pub(super) fn theorem(
        &mut self,
        event: &str,
        name: &Object,
        formula: &Object,
        list: &[Object],
    ) -> Admitted {
        let (given, formula) = (options(list, &OPTIONS)?, self.logical(formula)?);
        let classes = match option(&given, "RULE-CLASSES") {
            None => vec![list![s::REWRITE]],
            Some(one) if one.keyword().is_some() => vec![list![one]],
            Some(all) => all
                .iter()
                .map(|class| {
                    if class.is_cons() {
                        class.clone()
                    } else {
                        list![class]
                    }
                })
                .collect(),
        };
        let Some(symbol) = self.introduce(
            name,
            list![
                Symbol::acl2("DEFTHM"),
                formula.to_object(),
                Object::list(classes.clone())
            ],
        )?
        else {
            return Ok(());
        };
        if event == "DEFAXIOM" && self.is_encapsulated {
            return Err("an axiom cannot be local, or inside an encapsulate.".into());
        }
        // The rules go into a copy first, so that a bad one is refused before the proof.
        let (before, mut corollaries) = (self.world.clone(), Vec::new());
        for (index, class) in classes.iter().enumerate() {
            let number = |classes: &[Object]| {
                classes
                    .iter()
                    .filter(|other| other.car() == class.car())
                    .count() as i64
            };
            let rune = Rune(Object::dotted(
                [class.car().clone(), name.clone()],
                if number(&classes) > 1 {
                    number(&classes[..=index]).into()
                } else {
                    Object::NIL
                },
            ));
            corollaries.extend(self.add_rules(&rune, class, &formula)?);
            if event == "DEFTHMD" {
                self.world.theory.disable(&rune);
            }
            self.world.runes.push(rune);
        }
        let after = std::mem::replace(&mut self.world, before);
        let shown = self.world.vocabulary.style.symbol(symbol);
        if event != "DEFAXIOM" {
            self.prove(
                &shown,
                &formula,
                option(&given, "HINTS"),
                option(&given, "OTF-FLG"),
            )?;
        }
        for (corollary, hints) in corollaries {
            self.prove(
                &shown,
                &crate::logic::Term::apply(s::IMPLIES, [formula.clone(), corollary]),
                hints.as_ref(),
                None,
            )?;
        }
        let unpublished = std::mem::replace(&mut self.world, after).news;
        self.world.news = unpublished;
        if event == "DEFAXIOM" && !matches!(self.mode, Mode::Booting(_)) {
            self.world.axioms.push(formula.clone());
        }
        self.constrain_by(&formula);
        self.world.theorems.insert(symbol, formula);
        self.world.declare(
            Declaration::Theorem,
            name.clone(),
            Object::list(classes.iter().map(|class| class.car().clone())),
        );
        Ok(())
    }

    /// A symbol of `like`'s package, or of ACL2's in place of Lisp's own.
    fn symbol_like(&self, like: &Object, name: &str) -> Object {
        let package = like
            .symbol()
            .map(Symbol::package)
            .filter(|package| *package != "COMMON-LISP")
            .unwrap_or("ACL2");
        self.world
            .vocabulary
            .style
            .packages
            .intern(package, name)
            .into()
    }

    fn generated(
        &mut self,
        name: Object,
        formula: &Object,
        class: Symbol,
        list: &[Object],
    ) -> Admitted {
        let given = options(list, &["HINTS", "OTF-FLG", "EVENT-NAME"])?;
        let passed = list
            .chunks(2)
            .filter(|pair| pair[0].keyword() != Some("EVENT-NAME"))
            .flatten()
            .cloned();
        let list: Vec<Object> = passed
            .chain([Symbol::keyword("RULE-CLASSES").into(), class.into()])
            .collect();
        self.theorem(
            "DEFTHM",
            option(&given, "EVENT-NAME").unwrap_or(&name),
            formula,
            &list,
        )
    }

    pub(super) fn defequiv(&mut self, relation: &Object, list: &[Object]) -> Admitted {
        let name = self.symbol_like(relation, &format!("{}-IS-AN-EQUIVALENCE", relation.name()));
        self.generated(name, &equivalence_formula(relation), s::EQUIVALENCE, list)
    }

    pub(super) fn defcong(
        &mut self,
        [inside, outside]: [&Object; 2],
        call: &Object,
        position: &Object,
        list: &[Object],
    ) -> Admitted {
        let mut changed = call.items().unwrap_or_default();
        let variable = position
            .natural()
            .filter(|n| *n > 0)
            .and_then(|n| changed.get_mut(n as usize))
            .filter(|arg| arg.symbol().is_some());
        let variable = variable
            .ok_or_else(|| format!("{position} is not the position of a variable in {call}."))?;
        let other = self.symbol_like(variable, &format!("{}-EQUIV", variable.name()));
        let hyp = list![inside, std::mem::replace(variable, other.clone()), other];
        let name = self.symbol_like(
            inside,
            &format!(
                "{}-IMPLIES-{}-{}-{position}",
                inside.name(),
                outside.name(),
                call.car().name()
            ),
        );
        self.generated(
            name,
            &list![s::IMPLIES, hyp, list![outside, call, Object::list(changed)]],
            s::CONGRUENCE,
            list,
        )
    }
}

/// That `relation` is Boolean, reflexive, symmetric and transitive.
pub(super) fn equivalence_formula(relation: &Object) -> Object {
    let [x, y, z] = ["X", "Y", "Z"].map(Symbol::acl2);
    let related = |a, b| list![relation, a, b];
    let (symmetry, transitivity) = (
        list![s::IMPLIES, related(x, y), related(y, x)],
        list![
            s::IMPLIES,
            list![s::AND, related(x, y), related(y, z)],
            related(x, z)
        ],
    );
    list![
        s::AND,
        list![s::BOOLEANP, related(x, y)],
        related(x, x),
        symmetry,
        transitivity
    ]
}
