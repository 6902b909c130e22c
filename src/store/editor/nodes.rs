//! Dropping a run's part of the graph.
//!
//! No run refers to another's nodes. A run's own are numbered consecutively, and the next run's start
//! after a gap, so the graph falls into one stretch for each run.

use crate::error::{Error, ErrorKind, Result};
use crate::store::graph_reader::{GraphCache, GraphReader};
use crate::store::graph_writer::EdgeWriter;
use crate::store::select::{self, query, row_types};
use crate::store::{NodeId, codec};
use rusqlite::Connection;

row_types! {
    struct PageRow {
        first: NodeId,
        nodes: Vec<u8>,
    }

    struct NodeRow {
        node: NodeId,
    }
}

/// The nodes from `first` up to, but not including, `end`.
struct Stretch {
    first: NodeId,
    end: NodeId,
}

fn stretches(db: &Connection) -> Result<Vec<Stretch>> {
    let mut stretches: Vec<Stretch> = Vec::new();
    let sql = "SELECT first, nodes FROM node_pages ORDER BY first";
    select::find::<PageRow, ()>(db, sql, [], |page| {
        let Some(starts) = codec::starts(&page.nodes) else {
            let message = "the trace is damaged, so nothing is dropped from it.";
            return Err(Error::new(ErrorKind::Damaged, message));
        };
        let end = NodeId(page.first.0.saturating_add(starts.len() as i64));
        match stretches.last_mut() {
            Some(last) if last.end == page.first => last.end = end,
            _ => stretches.push(Stretch {
                first: page.first,
                end,
            }),
        }
        Ok(None)
    })?;
    Ok(stretches)
}

/// Drops the nodes of the runs in the table `doomed`, with their texts and the frames made of them.
pub(super) fn drop_those_of_doomed_runs(db: &Connection) -> Result {
    let mut stretches = stretches(db)?;
    let mut doomed = Vec::new();
    select::find::<NodeRow, ()>(db, query!("doomed_nodes"), [], |row| {
        let holds_it = |it: &mut Stretch| it.first <= row.node && row.node < it.end;
        doomed.extend(stretches.extract_if(.., holds_it));
        Ok(None)
    })?;
    for stretch in doomed {
        for delete in [
            "DELETE FROM node_pages WHERE first >= ? AND first < ?",
            "DELETE FROM texts WHERE node >= ? AND node < ?",
            "DELETE FROM frame_rows WHERE term >= ? AND term < ?",
        ] {
            db.execute(delete, (stretch.first, stretch.end))?;
        }
    }
    Ok(())
}

/// Edges name terms by their hashes, so runs share them. They are made anew from the products left.
pub(super) fn rebuild_edges(db: &Connection) -> Result {
    db.execute_batch("DELETE FROM edges")?;
    let cache = GraphCache::default();
    let graph = GraphReader { db, cache: &cache };
    let mut edges = EdgeWriter::default();
    select::find::<NodeRow, ()>(db, "SELECT result AS node FROM products", [], |row| {
        edges.index(db, &graph.term(row.node)?)?;
        cache.trim();
        Ok(None)
    })?;
    Ok(edges.flush(db)?)
}
