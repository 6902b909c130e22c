//! Properties of the graph's bytes.

use super::NodeId;
use super::codec;
use super::graph_reader::{GraphCache, GraphReader};
use super::graph_writer::GraphWriter;
use crate::error::ErrorKind;
use crate::logic::Term;
use crate::testing::{object, seeded};
use proptest::prelude::*;
use rusqlite::Connection;

fn database() -> Connection {
    let db = Connection::open_in_memory().unwrap();
    db.execute_batch(include_str!("../../migrations/0001_trace.sql"))
        .unwrap();
    db
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn what_is_written_reads_back_and_damage_is_only_an_error(
        object in object(),
        damage in any::<[(prop::sample::Index, u8); 2]>(),
    ) {
        let db = database();
        let term = Term::from_object(&object, &mut Default::default());
        let mut writer = GraphWriter::new(&db).unwrap();
        let object_id = writer.object(&object);
        let term_id = writer.term(&term);
        writer.flush(&db).unwrap();
        let reader = GraphReader { db: &db, cache: &GraphCache::default() };
        prop_assert_eq!(reader.object(object_id).unwrap(), object);
        prop_assert_eq!(reader.term(term_id).unwrap(), term);

        let mut page: Vec<u8> =
            db.query_row("SELECT nodes FROM node_pages", [], |row| row.get("nodes")).unwrap();
        for (at, byte) in damage {
            *at.get_mut(&mut page) = byte;
        }
        db.execute("UPDATE node_pages SET nodes = ? WHERE first = 1", [&page]).unwrap();
        let reader = GraphReader { db: &db, cache: &GraphCache::default() };
        for id in 0..=term_id.0 + 1 {
            if let Err(error) = reader.value(NodeId(id)) {
                prop_assert_eq!(error.kind(), ErrorKind::Damaged);
                prop_assert!(error.to_string().contains("damaged"));
            }
        }
    }

    #[test]
    fn any_page_decodes_to_no_more_nodes_than_bytes(
        page in prop::collection::vec(prop_oneof![0..14_u8, any::<u8>()], 0..40),
    ) {
        let starts = codec::starts(&page).unwrap_or_default();
        prop_assert!(starts.len() <= page.len());
        prop_assert!(starts.iter().all(|&start| codec::decode(&page, start).is_some()));
    }
}
