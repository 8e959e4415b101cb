//! The AVL tree of variables. Nothing is ever deleted from it.

use std::fmt;
use std::rc::Rc;

use super::op::VariableId;

/// Left or right, of a child or of a rotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    /// The side of a node on which a key belongs. `keys` has every variable's.
    pub fn of(new: VariableId, node: VariableId, keys: &[Rc<str>]) -> Self {
        if keys[new.index()] < keys[node.index()] {
            Self::Left
        } else {
            Self::Right
        }
    }

    /// The other one.
    pub fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Left => "left",
            Self::Right => "right",
        })
    }
}

/// How an insertion brought the tree back into balance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rotation {
    /// The lowest node that was out of balance.
    pub at: VariableId,
    /// Where it was too tall. It turns the other way.
    pub tall_side: Side,
    /// Its child, if that has to turn first.
    pub first_at: Option<VariableId>,
}

#[derive(Clone, Copy, PartialEq, Hash)]
struct Node {
    /// Indexed by [`Side`].
    children: [Option<VariableId>; 2],
    height: u8,
}

/// The shape of the tree. The keys and the values are kept elsewhere.
#[derive(Clone, Default, PartialEq, Hash)]
pub struct Tree {
    /// One for each variable that has been stored.
    nodes: Vec<Node>,
    root: Option<VariableId>,
}

impl Tree {
    /// The node at the top, unless the tree is empty.
    pub fn root(&self) -> Option<VariableId> {
        self.root
    }

    /// A node's child on one side.
    pub fn child(&self, node: VariableId, side: Side) -> Option<VariableId> {
        self.nodes[node.index()].children[side as usize]
    }

    /// The node above another. The root has none.
    pub fn parent(&self, node: VariableId) -> Option<VariableId> {
        let mut nodes = self.nodes.iter();
        let index = nodes.position(|parent| parent.children.contains(&Some(node)))?;
        Some(VariableId::new(index))
    }

    /// How many levels a subtree has.
    pub fn height(&self, subtree: Option<VariableId>) -> u8 {
        subtree.map_or(0, |node| self.nodes[node.index()].height)
    }

    /// What a copy of its nodes costs.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.nodes)
    }

    /// Adds the next variable. `keys` has every variable's.
    pub fn insert(&mut self, keys: &[Rc<str>]) -> Option<Rotation> {
        self.nodes.push(Node {
            children: [None; 2],
            height: 1,
        });
        let mut rotation = None;
        self.root = Some(self.insert_below(self.root, keys, &mut rotation));
        rotation
    }

    /// Links the newest node into a subtree, and returns the subtree's new root.
    fn insert_below(
        &mut self,
        subtree: Option<VariableId>,
        keys: &[Rc<str>],
        rotation: &mut Option<Rotation>,
    ) -> VariableId {
        let new = VariableId::new(self.nodes.len() - 1);
        let Some(node) = subtree else {
            return new;
        };
        let side = Side::of(new, node, keys);
        let child = self.insert_below(self.child(node, side), keys, rotation);
        self.attach(node, side, Some(child));
        let other_child = self.child(node, side.opposite());
        if self.height(Some(child)) <= self.height(other_child) + 1 {
            return node;
        }

        let mut first_at = None;
        let is_zigzag = Side::of(new, child, keys) != side;
        if is_zigzag {
            let lifted = self.lift(child, side.opposite());
            self.attach(node, side, Some(lifted));
            first_at = Some(child);
        }
        *rotation = Some(Rotation {
            at: node,
            tall_side: side,
            first_at,
        });
        self.lift(node, side)
    }

    /// Rotates so that the child on that side takes the node's place, and returns that child.
    fn lift(&mut self, node: VariableId, side: Side) -> VariableId {
        let child = self.child(node, side).expect("the taller side has a child");
        self.attach(node, side, self.child(child, side.opposite()));
        self.attach(child, side.opposite(), Some(node));
        child
    }

    fn attach(&mut self, node: VariableId, side: Side, child: Option<VariableId>) {
        let other_child = self.child(node, side.opposite());
        let height = 1 + self.height(child).max(self.height(other_child));
        let node = &mut self.nodes[node.index()];
        node.children[side as usize] = child;
        node.height = height;
    }
}
