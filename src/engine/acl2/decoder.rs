//! From the wire's messages to what they report.

use super::complaint;
use super::convert::{Converter, FrameParts};
use super::message::{Cursor, Id, LONGEST_TEXT_PIECE, Message, Unread};
use super::objects::Objects;
use crate::lisp::{Object, Style, Symbol, s};
use crate::logic::{Declaration, Rune, Subst};
use crate::named::Named;
use crate::trace::{
    Attempt, BookEnd, BuilderGoal, Checkpoint, ClauseId, Cost, Directive, Event, Exit, Gstack,
    Listed, Listing, Monitor, Processor, Prompted, ProofStatus, Replacement, ReplacementKind, Step,
    Tried, Use, UseKind, WorldChange, event_name,
};
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

const LONGEST_GOAL_NAME: usize = 200;

/// What the hooks have said. All but events are for the session to make sense of.
pub enum Report {
    Event(Event),
    Compiling,
    Started {
        version: String,
    },
    Fault(String),
    Output(String),
    /// `index` is the form's place in the script, if there is one.
    FormBegin {
        index: Option<usize>,
        name: String,
    },
    FormEnd {
        accepted: bool,
        raw_error: Option<String>,
    },
    PassedOver {
        index: usize,
    },
    Succeeded,
    InnerFormFailed {
        stops: bool,
    },
    AnswerBegin,
    AnswerEnd,
    /// The hooks wait for a reply to this, and to the next.
    Ask(Vec<Directive>),
    Question(Prompted),
    Exiting,
}

/// The bytes are not messages.
#[derive(Debug, PartialEq)]
pub struct Garbled;

type Result<T = ()> = std::result::Result<T, Unread>;

#[derive(Default)]
pub struct Decoder {
    pub skips_details: bool,
    /// The start of a message whose end has not come.
    partial: Vec<u8>,
    objects: Objects,
    convert: Converter,
    /// The last stack sent, at each depth.
    stacks: Vec<Gstack>,
    /// Whether each open application is of a linear rule.
    open_are_linear: Vec<bool>,
    style: Style,
    form_name: String,
}

impl Decoder {
    pub fn feed(
        &mut self,
        bytes: &[u8],
        hear: &mut impl FnMut(Report),
    ) -> std::result::Result<(), Garbled> {
        let mut all = std::mem::take(&mut self.partial);
        all.extend_from_slice(bytes);
        let mut cursor = Cursor(&all);
        loop {
            let unread = cursor.0;
            match self.read_message(&mut cursor, hear) {
                Ok(_) => {}
                Err(Unread::Garbled) => return Err(Garbled),
                Err(Unread::Incomplete) => {
                    self.partial = unread.to_vec();
                    return Ok(());
                }
            }
        }
    }

    /// Decodes one message, and gives it.
    pub fn read_message(
        &mut self,
        cursor: &mut Cursor,
        hear: &mut impl FnMut(Report),
    ) -> Result<Message> {
        let message = Message::read(cursor)?;
        match message {
            Message::Text { length } if length > LONGEST_TEXT_PIECE => return Err(Unread::Garbled),
            Message::Text { length } => self.objects.add_text(cursor.bytes(length)?),
            Message::Reset => {
                self.objects.reset();
                self.convert = Converter::default();
            }
            Message::Symbol { package } => self.objects.define_symbol(package)?,
            Message::Number => self.objects.define_number()?,
            Message::Character { code } => self.objects.define_character(code)?,
            Message::String => self.objects.define_string(),
            Message::Cons { car, cdr } => self.objects.define_cons(car, cdr)?,
            Message::Keep { object } => self.objects.keep(object)?,
            Message::Recall { index } => self.objects.recall(index)?,
            Message::ForgetKept => self.objects.forget_kept(),
            Message::Hold | Message::Release { .. } => {}
            other if self.skips_details && other.is_detail() => {}
            other => self.of_rewriter(other, hear)?,
        }
        Ok(message)
    }

    fn stack(&self, depth: usize) -> Result<Gstack> {
        match depth.checked_sub(1) {
            None => Ok(Gstack::EMPTY),
            Some(index) => self.stacks.get(index).cloned().ok_or(Unread::Garbled),
        }
    }

    fn of_rewriter(&mut self, message: Message, hear: &mut impl FnMut(Report)) -> Result {
        let get = |id: Id| self.objects.get(id);
        let event = match message {
            Message::Frame {
                depth,
                function,
                bkptr,
                term,
                alist,
                obj,
                geneqv,
                rule,
            } => {
                let above = self.stack(depth)?;
                let parts = FrameParts {
                    function: get(function)?,
                    bkptr: get(bkptr)?,
                    term: get(term)?,
                    alist: get(alist)?,
                    obj: get(obj)?,
                    geneqv: get(geneqv)?,
                    rule: get(rule)?,
                };
                let frame = self.convert.frame(above.first(), &parts);
                self.stacks.truncate(depth);
                self.stacks.push(above.push(frame));
                return Ok(());
            }
            Message::Enter {
                depth,
                rule,
                target,
                subst,
                type_alist,
                geneqv,
                ancestors,
                pot_list,
                ttree,
            } => {
                let attempt = Attempt {
                    gstack: self.stack(depth)?,
                    rule: self.convert.rule(get(rule)?),
                    target: self.convert.term(get(target)?),
                    subst: self.convert.subst(get(subst)?),
                    type_alist: self.convert.type_alist(get(type_alist)?),
                    geneqv: self.convert.geneqv(get(geneqv)?),
                    ancestors: self.convert.ancestors(get(ancestors)?),
                    pot_list: get(pot_list)?.clone(),
                    ttree: get(ttree)?.clone(),
                };
                self.open_are_linear.push(attempt.rule.is_linear());
                Event::Enter(attempt)
            }
            Message::Applied {
                result,
                subst,
                ttree,
            } => {
                let is_linear = self.open_are_linear.pop().ok_or(Unread::Garbled)?;
                Event::Exit(Exit {
                    result: Some(self.convert.result(get(result)?, is_linear)),
                    failure: None,
                    subst: self.convert.subst(get(subst)?),
                    ttree: get(ttree)?.clone(),
                })
            }
            Message::Failed {
                result,
                subst,
                reason,
                ttree,
            } => {
                let is_linear = self.open_are_linear.pop().ok_or(Unread::Garbled)?;
                let rejected = present(get(result)?);
                Event::Exit(Exit {
                    result: rejected.map(|result| self.convert.result(result, is_linear)),
                    failure: Some(self.convert.failure(get(reason)?)),
                    subst: self.convert.subst(get(subst)?),
                    ttree: get(ttree)?.clone(),
                })
            }
            // An interrupt may have come between a message and the hooks' note that it was sent.
            Message::Aborted if self.open_are_linear.pop().is_none() => return Ok(()),
            Message::Aborted => Event::Exit(Exit::default()),
            Message::Tried {
                depth,
                target,
                geneqv,
            } => Event::Tried(Tried {
                gstack: self.stack(depth)?,
                target: self.convert.term(get(target)?),
                geneqv: self.convert.geneqv(get(geneqv)?),
            }),
            Message::Miss {
                depth,
                rule,
                target,
                type_alist,
                geneqv,
                ancestors,
                refines,
            } => {
                let miss = Attempt {
                    gstack: self.stack(depth)?,
                    rule: self.convert.rule(get(rule)?),
                    target: self.convert.term(get(target)?),
                    subst: Subst::EMPTY,
                    type_alist: self.convert.type_alist(get(type_alist)?),
                    geneqv: self.convert.geneqv(get(geneqv)?),
                    ancestors: self.convert.ancestors(get(ancestors)?),
                    pot_list: Object::NIL,
                    ttree: Object::NIL,
                };
                if get(refines)?.is_nil() {
                    Event::RefinementFailure(miss)
                } else {
                    Event::Miss(miss)
                }
            }
            Message::ReplacementBegin {
                kind,
                rune,
                target,
                assumption,
            } => Event::ReplacementBegin(Replacement {
                kind: variant::<ReplacementKind>(get(kind)?)?,
                rune: present(get(rune)?).cloned().map(Rune),
                target: self.convert.term(get(target)?),
                assumption: present(get(assumption)?).map(|term| self.convert.term(term)),
            }),
            Message::ReplacementEnd { result, subst } => {
                let subst = self.convert.subst(get(subst)?);
                Event::ReplacementEnd(self.convert.term(get(result)?).instance(&subst))
            }
            other => return self.of_reasoning(other, hear),
        };
        hear(Report::Event(event));
        Ok(())
    }

    fn of_reasoning(&mut self, message: Message, hear: &mut impl FnMut(Report)) -> Result {
        let get = |id: Id| self.objects.get(id);
        let convert = &mut self.convert;
        let event = match message {
            Message::Use {
                kind,
                rune,
                target,
                outcome,
                hyp,
                needed,
                subst,
                result,
            } => {
                let subst = convert.subst(get(subst)?);
                let mut term = |id| Ok(present(get(id)?).map(|term| convert.term(term)));
                Event::Use(Use {
                    kind: variant(get(kind)?)?,
                    rune: present(get(rune)?).cloned().map(Rune),
                    outcome: variant(get(outcome)?)?,
                    count: 1,
                    target: term(target)?,
                    hyp: (hyp > 0).then_some(small(hyp)?),
                    needed: term(needed)?.map(|needed| needed.instance(&subst)),
                    result: term(result)?,
                })
            }
            Message::Recognized { rune, count } => Event::Use(Use {
                count: count as u64,
                ..Use::new(
                    UseKind::CompoundRecognizer,
                    Some(Rune(get(rune)?.clone())),
                    None,
                )
            }),
            Message::Cost {
                rune,
                tries,
                useful,
                frames,
                own,
            } => Event::Cost(Cost {
                rune: Rune(get(rune)?.clone()),
                tries: tries as u64,
                useful: useful as u64,
                frames: frames as u64,
                own: own as u64,
            }),
            Message::World { kept, names } => Event::World(WorldChange {
                kept: small(kept)?,
                names: get(names)?.clone(),
            }),
            Message::Listed {
                function,
                property,
                position,
                rule,
                nume,
                once,
            } => {
                let nume = get(nume)?.natural();
                let once = !get(once)?.is_nil();
                Event::Listing(Listing {
                    function: get(function)?.symbol().ok_or(Unread::Garbled)?,
                    list: variant(get(property)?)?,
                    position: small(position)?,
                    rule: present(get(rule)?).map(|rule| Listed {
                        rule: convert.rule(rule),
                        nume,
                        once,
                    }),
                })
            }
            Message::Theory { changes } => Event::Theory(get(changes)?.clone()),
            Message::Hints { hints } => Event::Hints(get(hints)?.clone()),
            other => return self.of_proof(other, hear),
        };
        hear(Report::Event(event));
        Ok(())
    }

    fn of_proof(&mut self, message: Message, hear: &mut impl FnMut(Report)) -> Result {
        let get = |id: Id| self.objects.get(id);
        let convert = &mut self.convert;
        let mut builder_goal = |goal: &Object| BuilderGoal {
            name: self.style.flat(goal.car(), LONGEST_GOAL_NAME),
            clause: convert.sequence(goal.cdr()),
        };
        let event = match message {
            Message::InstructionBegin { goal } => Event::InstructionBegin(builder_goal(get(goal)?)),
            Message::InstructionGoals { goals } => {
                Event::InstructionGoals(get(goals)?.iter().map(builder_goal).collect())
            }
            Message::GoalsLeft { goals } => {
                Event::GoalsLeft(get(goals)?.iter().map(builder_goal).collect())
            }
            Message::ProofBegin {
                ctx,
                conjecture,
                brr_data_form,
            } => {
                hear(Report::Event(Event::ProofBegin {
                    name: proof_name(get(ctx)?, &self.form_name, &self.style),
                    conjecture: convert.term(get(conjecture)?),
                }));
                match u32::try_from(brr_data_form) {
                    Ok(number @ 1..) => Event::InBrrData(number),
                    _ => return Ok(()),
                }
            }
            Message::ProofEnd { status } => Event::ProofEnd(variant::<ProofStatus>(get(status)?)?),
            Message::InnerProofBegin => Event::InnerProofBegin,
            Message::InnerProofEnd => Event::InnerProofEnd,
            Message::KeyCheckpoints { checkpoints } => {
                let checkpoints = get(checkpoints)?.iter().map(|pair| Checkpoint {
                    goal: ClauseId::from_object(pair.car()),
                    clause: convert.sequence(pair.cdr()),
                });
                Event::KeyCheckpoints(checkpoints.collect())
            }
            Message::StepBegin {
                processor,
                goal,
                parent,
                clause,
            } => Event::StepBegin {
                goal: ClauseId::from_object(get(goal)?),
                parent: present(get(parent)?).map(ClauseId::from_object),
                clause: convert.sequence(get(clause)?),
                processor: variant(get(processor)?).unwrap_or(Processor::Hints),
            },
            Message::StepMissed => Event::StepEnd(None),
            Message::StepHit {
                runes,
                hints,
                reverts,
            } => Event::StepEnd(Some(Step {
                runes: get(runes)?.clone(),
                hints: get(hints)?.clone(),
                reverts: !get(reverts)?.is_nil(),
            })),
            Message::Induct {
                pool,
                pushed_by,
                clause,
            } => Event::Induct {
                pool: ClauseId::from_object(get(pool)?),
                pushed_by: present(get(pushed_by)?).map(ClauseId::from_object),
                clause: convert.sequence(get(clause)?),
            },
            Message::Forced { origins } => {
                Event::Forced(get(origins)?.iter().map(ClauseId::from_object).collect())
            }
            other => {
                hear(self.of_session(other)?);
                return Ok(());
            }
        };
        hear(Report::Event(event));
        Ok(())
    }

    fn of_session(&mut self, message: Message) -> Result<Report> {
        let text = complaint::readable(&self.objects.take_text());
        let get = |id: Id| self.objects.get(id);
        let directive = |directive| Report::Event(Event::Directive(directive));
        Ok(match message {
            Message::Fault => Report::Fault(complaint::first_paragraph(&text)),
            Message::Compiling => Report::Compiling,
            Message::Started { version, hooks } => {
                log::debug!("the hooks wrap {}", get(hooks)?);
                let version = get(version)?.text().ok_or(Unread::Garbled)?;
                Report::Started {
                    version: version.into(),
                }
            }
            Message::Output => Report::Output(text),
            Message::Declare { kind, entries } => {
                let kind = variant::<Declaration>(get(kind)?)?;
                self.style.follow(kind, get(entries)?);
                Report::Event(Event::Declare(kind, get(entries)?.clone()))
            }
            Message::FormBegin { index, form } => {
                self.form_name = match present(get(form)?) {
                    Some(form) => event_name(form, &self.style),
                    None => "(unreadable)".into(),
                };
                Report::FormBegin {
                    index: index.checked_sub(1),
                    name: self.form_name.clone(),
                }
            }
            Message::FormEnd {
                accepted,
                raw_error,
            } => Report::FormEnd {
                accepted: !get(accepted)?.is_nil(),
                raw_error: get(raw_error)?.text().map(str::to_owned),
            },
            Message::PassedOver { index } => Report::PassedOver {
                index: index.checked_sub(1).ok_or(Unread::Garbled)?,
            },
            Message::Succeeded => Report::Succeeded,
            Message::InnerFormFailed { stops } => Report::InnerFormFailed {
                stops: !get(stops)?.is_nil(),
            },
            Message::BookBegin { folder, name } => {
                let source = path(get(folder)?, "")?.join(path(get(name)?, ".lisp")?);
                Report::Event(Event::BookBegin(source.components().collect()))
            }
            Message::BookEnd {
                is_certified,
                is_preparatory,
            } => {
                let end = match (present(get(is_certified)?), present(get(is_preparatory)?)) {
                    (None, _) => BookEnd::Failed,
                    (Some(_), None) => BookEnd::Certified,
                    (Some(_), Some(_)) => BookEnd::Prepared,
                };
                Report::Event(Event::BookEnd(end))
            }
            Message::Brr { on } => directive(Directive::Brr(!get(on)?.is_nil())),
            Message::Monitor { rule, criteria } => {
                match Monitor::new(get(rule)?.clone(), get(criteria)?) {
                    Ok(monitor) => directive(Directive::Monitor(monitor)),
                    Err(why) => Report::Event(Event::Note(why)),
                }
            }
            Message::Unmonitor { rule } => directive(Directive::Unmonitor(get(rule)?.clone())),
            Message::AnswerBegin => Report::AnswerBegin,
            Message::AnswerEnd => Report::AnswerEnd,
            Message::Ask { form } => Report::Ask(Directive::of(get(form)?).unwrap_or_default()),
            Message::Question {
                command,
                arguments,
                term,
            } => Report::Question(Prompted {
                command: variant(get(command)?)?,
                argument: get(arguments)?.iter().next().cloned(),
                term: present(get(term)?).map(|term| self.convert.term(term)),
                reply: Default::default(),
            }),
            Message::Exiting => Report::Exiting,
            _ => return Err(Unread::Garbled),
        })
    }
}

fn present(object: &Object) -> Option<&Object> {
    (!object.is_nil()).then_some(object)
}

/// ACL2's string has a character for each byte of a file's name.
fn path(string: &Object, suffix: &str) -> Result<PathBuf> {
    let text = string.text().ok_or(Unread::Garbled)?;
    let bytes = text.chars().chain(suffix.chars()).map(|c| c as u8);
    Ok(OsString::from_vec(bytes.collect()).into())
}

fn small(count: usize) -> Result<u32> {
    u32::try_from(count).map_err(|_| Unread::Garbled)
}

/// The variant that a symbol names.
fn variant<T: Named>(symbol: &Object) -> Result<T> {
    T::named(symbol.name()).ok_or(Unread::Garbled)
}

/// ACL2's context is `(defthm . name)`, a message with the name as its first argument, or a string.
fn proof_name(ctx: &Object, form_name: &str, style: &Style) -> String {
    let is_name = |symbol: &Symbol| *symbol != s::NIL;
    let candidates = [ctx.cdr().symbol(), ctx.nth(1).cdr().symbol()];
    if let Some(name) = candidates.into_iter().flatten().find(is_name) {
        return style.symbol(name);
    }
    if ctx.text().is_some_and(|text| text.contains("THM")) {
        return "THM".into();
    }
    form_name.into()
}
