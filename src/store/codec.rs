//! The bytes of the graph's nodes, and of sets of them. Nothing else knows that bincode writes them.

use super::ids::NodeId;
use bincode::config::{Configuration, Limit, LittleEndian, Varint};
use bincode::{Decode, Encode};

/// No node is longer than the longest source file.
const LARGEST_NODE: usize = 256 << 20;
const CONFIG: Configuration<LittleEndian, Varint, Limit<LARGEST_NODE>> =
    bincode::config::standard().with_limit();

/// How many nodes earlier another node is, so the graph has no cycle. At a list's end it is 0.
pub type Back = u64;

/// Traces hold a variant by its position, so a new one goes last.
#[derive(Debug, PartialEq, Encode, Decode)]
pub enum Node {
    /// A package's name and a symbol's.
    Symbol(String, String),
    Int(i64),
    /// The real and imaginary parts, in decimal.
    Number(String, String),
    Char(u8),
    String(String),
    Cons(Back, Back),
    Var(Back),
    Quote(Back),
    Call(Back, Vec<Back>),
    /// The list of formals, the body and the arguments.
    Lambda(Back, Back, Vec<Back>),
    /// A variable's symbol, its term, and the rest of a substitution.
    Binding(Back, Back, Back),
    /// A term, its type-set, and the rest of a type-alist.
    Typed(Back, u16, Back),
    /// A hypothesis, its runes, and the rest of the ancestors.
    Ancestor(Back, Back, Back),
}

pub fn encode(node: &Node, page: &mut Vec<u8>) {
    // Writing to memory cannot fail.
    _ = bincode::encode_into_std_write(node, page, CONFIG);
}

/// Where each of a page's nodes starts, or nothing if it is damaged.
pub fn starts(page: &[u8]) -> Option<Vec<u32>> {
    let mut starts = Vec::new();
    let mut start = 0;
    while start < page.len() {
        starts.push(u32::try_from(start).ok()?);
        let (_, length): (Node, _) = bincode::decode_from_slice(&page[start..], CONFIG).ok()?;
        start += length;
    }
    Some(starts)
}

/// The node at one of a page's [`starts`].
pub fn decode(page: &[u8], start: u32) -> Option<Node> {
    let (node, _) = bincode::decode_from_slice(page.get(start as usize..)?, CONFIG).ok()?;
    Some(node)
}

/// A set is the steps up from 0 to each of its ids in turn.
pub fn encode_set(mut ids: Vec<NodeId>) -> Vec<u8> {
    ids.sort_unstable();
    ids.dedup();
    let mut bytes = Vec::new();
    let mut last = 0;
    for id in ids {
        _ = bincode::encode_into_std_write(id.0.abs_diff(last), &mut bytes, CONFIG);
        last = id.0;
    }
    bytes
}

/// A set's ids, or nothing if it is damaged.
pub fn decode_set(mut bytes: &[u8]) -> Option<Vec<NodeId>> {
    let mut ids = Vec::new();
    let mut last: i64 = 0;
    while !bytes.is_empty() {
        let (step, length) = bincode::decode_from_slice(bytes, CONFIG).ok()?;
        last = last.checked_add_unsigned(step)?;
        ids.push(NodeId(last));
        bytes = bytes.get(length..)?;
    }
    Some(ids)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bytes_are_fixed() {
        let nodes = vec![
            Node::Symbol("P".into(), "X".into()),
            Node::Int(-3),
            Node::Number("1/2".into(), "0".into()),
            Node::Char(b'a'),
            Node::String("s".into()),
            Node::Cons(1, 300),
            Node::Var(1),
            Node::Quote(2),
            Node::Call(3, vec![1, 2]),
            Node::Lambda(1, 2, vec![3]),
            Node::Binding(1, 2, 0),
            Node::Typed(1, 3072, 0),
            Node::Ancestor(1, 2, 3),
        ];
        let mut page = Vec::new();
        nodes.iter().for_each(|node| encode(node, &mut page));
        let expected: &[u8] =
            b"\0\x01P\x01X\x01\x05\x02\x031/2\x010\x03a\x04\x01s\x05\x01\xFB\x2C\x01\x06\x01\x07\x02\
            \x08\x03\x02\x01\x02\x09\x01\x02\x01\x03\x0A\x01\x02\0\x0B\x01\xFB\0\x0C\0\x0C\x01\x02\x03";
        assert_eq!(page, expected);
        let decoded = starts(&page)
            .unwrap()
            .into_iter()
            .map(|it| decode(&page, it).unwrap());
        assert_eq!(Vec::from_iter(decoded), nodes);
    }

    #[test]
    fn a_set_has_fixed_bytes_and_each_id_once() {
        let bytes = encode_set([305, 5, 3, 5].map(NodeId).into());
        assert_eq!(bytes, b"\x03\x02\xFB\x2C\x01");
        assert_eq!(decode_set(&bytes), Some([3, 5, 305].map(NodeId).into()));
        assert_eq!(decode_set(&bytes[..4]), None);
    }

    #[test]
    fn a_huge_claimed_length_is_refused() {
        assert_eq!(
            starts(b"\x08\x01\xFD\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x7F"),
            None
        );
    }
}
