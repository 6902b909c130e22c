//! The user's own SQL: read-only, with functions that see whole terms.

use super::graph_reader::Value as NodeValue;
use super::ids::{NodeId, RunId};
use super::reader::Trace;
use super::scope::{ProofChoice, Scope};
use super::select::query;
use crate::error::{Error, Result, refuse};
use crate::lisp::{Object, Style, list, near_names, suggestion};
use crate::logic::{Pattern, Term, Translator, Vocabulary};
use rusqlite::functions::{Context, FunctionFlags};
use rusqlite::hooks::{AuthAction, AuthContext, Authorization};
use rusqlite::types::{Value, ValueRef};
use rusqlite::{ErrorCode, Statement, params_from_iter};
use std::sync::{Arc, Mutex, PoisonError};

/// The longest text that `term_text` gives, in bytes.
const LONGEST_FULL_TEXT: usize = 16 << 20;

/// A statement in `queries/saved/`. In it `:run` is the run, and `?1` a parameter.
pub(crate) struct SavedQuery {
    pub name: &'static str,
    pub sql: &'static str,
}

impl SavedQuery {
    /// What it does, which the comment on its first line says.
    pub fn purpose(&self) -> &'static str {
        let comment = self.sql.lines().next().unwrap_or("");
        comment.trim_start_matches("-- ")
    }
}

/// The saved query of that name.
pub(crate) fn saved_query(name: &str) -> Result<&'static SavedQuery> {
    if let Some(saved) = SAVED_QUERIES.iter().find(|saved| saved.name == name) {
        return Ok(saved);
    }
    let names = SAVED_QUERIES.iter().map(|saved| saved.name);
    let near = suggestion(&near_names(name, names));
    refuse!(
        NotFound,
        "there is no saved query {name}.{near} `prover sql --saved` lists them."
    );
}

pub(crate) const SAVED_QUERIES: &[SavedQuery] = &[
    SavedQuery {
        name: "hot-rules",
        sql: query!("saved/hot-rules"),
    },
    SavedQuery {
        name: "failures",
        sql: query!("saved/failures"),
    },
    SavedQuery {
        name: "rule",
        sql: query!("saved/rule"),
    },
    SavedQuery {
        name: "mentions",
        sql: query!("saved/mentions"),
    },
    SavedQuery {
        name: "subtree",
        sql: query!("saved/subtree"),
    },
    SavedQuery {
        name: "goal-tree",
        sql: query!("saved/goal-tree"),
    },
];

/// The rows of a statement whose columns are not known beforehand.
pub(crate) struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<serde_json::Value>>,
}

impl Table {
    /// With no rows yet.
    pub fn new(columns: &[&str]) -> Self {
        Self {
            columns: columns.iter().map(|name| (*name).to_owned()).collect(),
            rows: Vec::new(),
        }
    }
}

/// The SQL functions. They read terms through a connection of their own, because the statement's
/// is busy when they are called.
struct TermFunctions {
    trace: Trace,
    /// Absent if the trace has no run.
    scope: Option<Scope>,
}

/// The body of one of them.
type TermFunction = fn(&TermFunctions, &mut Context) -> Result<Value>;

impl TermFunctions {
    fn term_text(&self, call: &mut Context) -> Result<Value> {
        let style = match &self.scope {
            Some(scope) => &scope.vocabulary(&self.trace)?.style,
            None => &Style::default(),
        };
        let text = match self.node_argument(call)? {
            Some(NodeValue::Term(term)) => term.flat(style, LONGEST_FULL_TEXT),
            Some(NodeValue::Object(object)) => style.flat(&object, LONGEST_FULL_TEXT),
            Some(NodeValue::Subst(subst)) => {
                let pairs = subst
                    .iter()
                    .map(|(name, value)| list![*name, value.to_object()]);
                style.flat(&Object::list(pairs), LONGEST_FULL_TEXT)
            }
            _ => return Ok(Value::Null),
        };
        Ok(text.into())
    }

    fn term_matches(&self, call: &mut Context) -> Result<Value> {
        self.test(call, Pattern::matches)
    }

    fn term_contains(&self, call: &mut Context) -> Result<Value> {
        self.test(call, |pattern, term| {
            pattern.instances(term).next().is_some()
        })
    }

    fn test(&self, call: &mut Context, holds: fn(&Pattern, &Term) -> bool) -> Result<Value> {
        let pattern = self.pattern_argument(call)?;
        Ok(match self.node_argument(call)? {
            None => Value::Null,
            Some(NodeValue::Term(term)) => holds(&pattern, &term).into(),
            Some(_) => false.into(),
        })
    }

    /// What the first argument names, unless it is null.
    fn node_argument(&self, call: &Context) -> Result<Option<NodeValue>> {
        let id = match call.get_raw(0) {
            ValueRef::Null => return Ok(None),
            ValueRef::Integer(id) => NodeId(id),
            _ => refuse!(
                Input,
                "the first argument must be a term's id, such as target_id or result_id."
            ),
        };
        match self.trace.graph().value(id) {
            Ok(value) => Ok(Some(value)),
            Err(error) => {
                Err(Error::input(format!("{id} is not the id of a term.")).caused_by(error))
            }
        }
    }

    /// The second argument. SQLite keeps it from row to row, so a constant is read only once.
    fn pattern_argument(&self, call: &mut Context) -> Result<Arc<Pattern>> {
        call.get_or_create_aux(1, |text| self.read_pattern(text.as_str().unwrap_or("")))
            .map_err(|error| Error::input(&error).caused_by(error))
    }

    fn read_pattern(&self, text: &str) -> Result<Pattern> {
        match &self.scope {
            Some(scope) => scope.read_pattern(&self.trace, text),
            None => Translator::new(&Vocabulary::default())
                .read_pattern(text)
                .map_err(Error::input),
        }
    }
}

impl Trace {
    /// Runs one statement that only reads. It may use `:run`, and `?1` and so on for `parameters`.
    pub fn sql(mut self, run: Option<RunId>, sql: &str, parameters: &[String]) -> Result<Table> {
        let scope = match self.scope(run, ProofChoice::All) {
            Ok(scope) => Some(scope),
            // SQL can still look at a trace that has no run, or whose runs cannot be read.
            Err(_) if run.is_none() => None,
            Err(error) => return Err(error),
        };
        let run = scope.as_ref().map(|scope| scope.run.id);
        let trace = Self::reopen(&self.path)?;
        let functions = Arc::new(Mutex::new(TermFunctions { trace, scope }));
        self.define("term_text", 1, &functions, TermFunctions::term_text)?;
        self.define("term_matches", 2, &functions, TermFunctions::term_matches)?;
        self.define("term_contains", 2, &functions, TermFunctions::term_contains)?;
        self.db.authorizer(Some(authorize))?;
        self.table(sql, run, parameters)
    }

    fn define(
        &self,
        name: &str,
        arity: i32,
        functions: &Arc<Mutex<TermFunctions>>,
        body: TermFunction,
    ) -> Result {
        let flags = FunctionFlags::SQLITE_UTF8
            | FunctionFlags::SQLITE_DETERMINISTIC
            | FunctionFlags::SQLITE_DIRECTONLY;
        let functions = functions.clone();
        let function = move |call: &mut Context| {
            let functions = functions.lock().unwrap_or_else(PoisonError::into_inner);
            body(&functions, call).map_err(|error| rusqlite::Error::UserFunctionError(error.into()))
        };
        self.db
            .create_scalar_function(name, arity, flags, function)?;
        Ok(())
    }

    /// The rows of one statement, with all its columns.
    pub fn table(&self, sql: &str, run: Option<RunId>, parameters: &[String]) -> Result<Table> {
        let mut statement = self.db.prepare(sql).map_err(statement_error)?;
        if !statement.readonly() {
            return Err(only_reads());
        }
        let columns: Vec<String> = statement.column_names().map(String::from).collect();
        if columns.is_empty() {
            refuse!(
                Input,
                "the SQL asks for nothing. Try 'SELECT * FROM proofs'."
            );
        }
        let values = parameter_values(&statement, run, parameters)?;
        let rows = cells(&mut statement, values).map_err(statement_error)?;
        Ok(Table { columns, rows })
    }
}

/// SQLite counts these as reading, but one can make a file and the other would end our snapshot.
fn authorize(call: AuthContext) -> Authorization {
    match call.action {
        AuthAction::Attach { .. } | AuthAction::Transaction { .. } => Authorization::Deny,
        _ => Authorization::Allow,
    }
}

fn only_reads() -> Error {
    Error::input("`prover sql` only reads the trace; this statement would do more.")
}

/// Blames the statement, unless the file is damaged.
fn statement_error(error: rusqlite::Error) -> Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => error.into(),
        Some(ErrorCode::AuthorizationForStatementDenied | ErrorCode::ReadOnly) => {
            only_reads().caused_by(error)
        }
        _ => Error::input(format!("in the SQL: {error}")).caused_by(error),
    }
}

/// A value for each of the statement's parameters: the run for `:run`, and `given` for the rest.
fn parameter_values(
    statement: &Statement,
    run: Option<RunId>,
    given: &[String],
) -> Result<Vec<Value>> {
    let run_position = statement.parameter_index(":run")?;
    let wanted = statement.parameter_count() - usize::from(run_position.is_some());
    if given.len() != wanted {
        refuse!(
            Input,
            "the query takes {wanted} parameter(s), and was given {}.",
            given.len()
        );
    }
    let mut values = Vec::new();
    for text in given {
        values.push(match text.parse() {
            Ok(integer) => Value::Integer(integer),
            Err(_) => Value::Text(text.clone()),
        });
    }
    if let Some(position) = run_position {
        // SQLite counts parameters from 1.
        values.insert(position - 1, run.map(|run| run.0).into());
    }
    Ok(values)
}

fn cells(
    statement: &mut Statement,
    parameters: Vec<Value>,
) -> rusqlite::Result<Vec<Vec<serde_json::Value>>> {
    let width = statement.column_count();
    let mut rows = statement.query(params_from_iter(parameters))?;
    let mut table = Vec::new();
    while let Some(row) = rows.next()? {
        let cells = (0..width).map(|index| row.get_ref(index).map(cell));
        table.push(cells.collect::<rusqlite::Result<_>>()?);
    }
    Ok(table)
}

fn cell(value: ValueRef) -> serde_json::Value {
    match value {
        ValueRef::Null => serde_json::Value::Null,
        ValueRef::Integer(n) => n.into(),
        ValueRef::Real(n) => n.into(),
        ValueRef::Text(text) => String::from_utf8_lossy(text).into(),
        ValueRef::Blob(bytes) => {
            let hex: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
            hex.into()
        }
    }
}
