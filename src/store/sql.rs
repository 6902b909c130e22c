//! The user's own SQL: read-only, with functions that see whole terms.

use super::graph_reader::Value as NodeValue;
use super::{NodeId, Scope, Trace, query};
use crate::error::{Error, Result, refuse};
use crate::lisp::Object;
use crate::logic::{Pattern, Term, Translator, Vocabulary};
use rusqlite::functions::{Context, FunctionFlags};
use rusqlite::hooks::{AuthAction, AuthContext, Authorization};
use rusqlite::types::{Value, ValueRef};
use rusqlite::{ErrorCode, params_from_iter};
use std::cell::OnceCell;
use std::rc::Rc;

/// The longest text that `term_text` gives, in bytes.
const LONGEST_FULL_TEXT: usize = 16 << 20;

/// Names and texts. A text's first line says what it does; `:run` is the run, and `?1` a parameter.
pub(crate) const SAVED_QUERIES: [(&str, &str); 6] = [
    ("hot-rules", query!("saved/hot-rules")),
    ("failures", query!("saved/failures")),
    ("rule", query!("saved/rule")),
    ("mentions", query!("saved/mentions")),
    ("subtree", query!("saved/subtree")),
    ("goal-tree", query!("saved/goal-tree")),
];

#[derive(Default)]
pub(crate) struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<serde_json::Value>>,
}

/// What the functions read terms with. SQLite's own connection is busy when they are called.
struct Terms {
    trace: Trace,
    scope: Option<Scope>,
    vocabulary: OnceCell<Vocabulary>,
}

impl Terms {
    fn vocabulary(&self) -> Result<&Vocabulary> {
        if let (None, Some(scope)) = (self.vocabulary.get(), &self.scope) {
            _ = self.vocabulary.set(self.trace.reading(scope, "**")?);
        }
        Ok(self.vocabulary.get_or_init(Vocabulary::default))
    }

    fn pattern(&self, text: &str) -> Result<Pattern> {
        Translator::new(self.vocabulary()?)
            .read_pattern(text)
            .map_err(Error::input)
    }

    fn node(&self, value: ValueRef) -> Result<Option<NodeValue>> {
        match value {
            ValueRef::Null => Ok(None),
            ValueRef::Integer(id) => self
                .trace
                .graph()
                .value(NodeId(id))
                .map(Some)
                .map_err(|_| Error::input(format!("{id} is not the id of a term."))),
            _ => refuse!(
                Input,
                "the first argument must be a term's id, such as target_id or result_id."
            ),
        }
    }

    fn test(&self, call: &Context, holds: fn(&Pattern, &Term) -> bool) -> Result<Value> {
        let pattern = call
            .get_or_create_aux(1, |text| self.pattern(text.as_str().unwrap_or("")))
            .map_err(|error| Error::input(error.to_string()))?;
        Ok(match self.node(call.get_raw(0))? {
            None => Value::Null,
            Some(node) => matches!(node, NodeValue::Term(term) if holds(&pattern, &term)).into(),
        })
    }

    fn text(&self, call: &Context) -> Result<Value> {
        let style = &self.vocabulary()?.style;
        Ok(match self.node(call.get_raw(0))? {
            Some(NodeValue::Term(term)) => term.flat(style, LONGEST_FULL_TEXT).into(),
            Some(NodeValue::Object(object)) => style.flat(&object, LONGEST_FULL_TEXT).into(),
            Some(NodeValue::Subst(subst)) => {
                let pairs = subst
                    .iter()
                    .map(|(name, value)| crate::lisp::list![*name, value.to_object()]);
                style.flat(&Object::list(pairs), LONGEST_FULL_TEXT).into()
            }
            _ => Value::Null,
        })
    }
}

thread_local! {
    /// SQLite wants functions that could go to another thread, which a trace cannot.
    static TERMS: std::cell::RefCell<Option<Rc<Terms>>> = const { std::cell::RefCell::new(None) };
}

impl Trace {
    /// Runs one statement that only reads. It may use `:run`, and `?1` and so on for `parameters`.
    pub fn sql(mut self, run: Option<i64>, sql: &str, parameters: &[String]) -> Result<Table> {
        let scope = if run.is_some() {
            Some(self.scope(run, Some("all"))?)
        } else {
            self.scope(None, Some("all")).ok()
        };
        let run = scope.as_ref().map(|scope| scope.run.id.0);
        TERMS.set(Some(Rc::new(Terms {
            trace: Self::reopen(&self.path)?,
            scope,
            vocabulary: OnceCell::new(),
        })));
        self.define("term_text", 1, Terms::text)?;
        self.define("term_matches", 2, |terms, call| {
            terms.test(call, Pattern::matches)
        })?;
        self.define("term_contains", 2, |terms, call| {
            terms.test(call, |pattern, term| {
                pattern.instances(term).next().is_some()
            })
        })?;
        self.db
            .authorizer(Some(|call: AuthContext| match call.action {
                AuthAction::Attach { .. } | AuthAction::Transaction { .. } => Authorization::Deny,
                _ => Authorization::Allow,
            }))?;
        let table = self.table(sql, run, parameters);
        TERMS.set(None);
        table
    }

    fn define(
        &mut self,
        name: &str,
        arity: i32,
        body: fn(&Terms, &Context) -> Result<Value>,
    ) -> Result {
        let flags = FunctionFlags::SQLITE_UTF8
            | FunctionFlags::SQLITE_DETERMINISTIC
            | FunctionFlags::SQLITE_DIRECTONLY;
        Ok(self
            .db
            .create_scalar_function(name, arity, flags, move |call| {
                let value = TERMS
                    .with_borrow(Clone::clone)
                    .map_or(Ok(Value::Null), |terms| body(&terms, call));
                value.map_err(|error| rusqlite::Error::UserFunctionError(error.into()))
            })?)
    }

    /// The rows of one statement.
    pub fn table(&self, sql: &str, run: Option<i64>, parameters: &[String]) -> Result<Table> {
        let read_only =
            || Error::input("`prover sql` only reads the trace; this statement would do more.");
        let complain = |error: rusqlite::Error| match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => error.into(),
            Some(ErrorCode::AuthorizationForStatementDenied | ErrorCode::ReadOnly) => read_only(),
            _ => Error::input(format!("in the SQL: {error}")),
        };
        let mut statement = self.db.prepare(sql).map_err(complain)?;
        if !statement.readonly() {
            return Err(read_only());
        }
        let columns: Vec<String> = statement.column_names().map(String::from).collect();
        if columns.is_empty() {
            refuse!(
                Input,
                "the SQL asks for nothing. Try 'SELECT * FROM proofs'."
            );
        }
        let mut given = parameters.iter().map(|text| {
            text.parse()
                .map_or_else(|_| text.clone().into(), Value::Integer)
        });
        let names = (1..=statement.parameter_count()).map(|index| statement.parameter_name(index));
        let values: Vec<Option<Value>> = names
            .map(|name| {
                if name == Some(":run") {
                    Some(run.into())
                } else {
                    given.next()
                }
            })
            .collect();
        if given.next().is_some() || values.contains(&None) {
            let wanted = values.len()
                - usize::from(matches!(statement.parameter_index(":run"), Ok(Some(_))));
            refuse!(
                Input,
                "the query takes {wanted} parameter(s), and was given {}.",
                parameters.len()
            );
        }
        let rows = statement.query_map(params_from_iter(values), |row| {
            (0..columns.len())
                .map(|index| row.get_ref(index).map(cell))
                .collect()
        });
        let rows = rows.and_then(Iterator::collect).map_err(complain)?;
        Ok(Table { columns, rows })
    }
}

fn cell(value: ValueRef) -> serde_json::Value {
    match value {
        ValueRef::Null => serde_json::Value::Null,
        ValueRef::Integer(n) => n.into(),
        ValueRef::Real(n) => n.into(),
        ValueRef::Text(text) => String::from_utf8_lossy(text).into(),
        ValueRef::Blob(bytes) => bytes
            .iter()
            .map(|byte| format!("{byte:02X}"))
            .collect::<String>()
            .into(),
    }
}
