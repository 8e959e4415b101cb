//! The AVL tree of variables. Node *n* is the *n*-th name to be stored, and nothing is ever deleted.

const LEFT: usize = 0;
const RIGHT: usize = 1;

#[derive(Clone, Copy, PartialEq, Hash)]
struct Node {
    children: [Option<usize>; 2],
    height: u8,
}

#[derive(Clone, Default, PartialEq, Hash)]
pub struct Tree {
    nodes: Vec<Node>,
    pub root: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rotation {
    /// The lowest node that was out of balance.
    pub at: usize,
    /// Whether it was too tall on the left, and so turns right.
    pub turns_right: bool,
    /// Its child, if that has to turn the other way first.
    pub first_at: Option<usize>,
}

impl Tree {
    pub fn children(&self, node: usize) -> [Option<usize>; 2] {
        self.nodes[node].children
    }

    pub fn parent(&self, node: usize) -> Option<usize> {
        self.nodes
            .iter()
            .position(|parent| parent.children.contains(&Some(node)))
    }

    /// Adds the next node. `names` are the keys of all the nodes.
    pub fn insert(&mut self, names: &[String]) -> Option<Rotation> {
        self.nodes.push(Node {
            children: [None; 2],
            height: 1,
        });
        let mut rotation = None;
        self.root = Some(self.insert_below(self.root, names, &mut rotation));
        rotation
    }

    /// Returns the subtree's new root.
    fn insert_below(
        &mut self,
        subtree: Option<usize>,
        names: &[String],
        rotation: &mut Option<Rotation>,
    ) -> usize {
        let new = self.nodes.len() - 1;
        let Some(node) = subtree else { return new };
        let side_of = |node: usize| {
            if names[new] < names[node] {
                LEFT
            } else {
                RIGHT
            }
        };
        let side = side_of(node);
        let child = self.insert_below(self.children(node)[side], names, rotation);
        self.attach(node, side, Some(child));
        if self.height(Some(child)) < self.height(self.children(node)[1 - side]) + 2 {
            return node;
        }
        let zigzags = side_of(child) != side;
        *rotation = Some(Rotation {
            at: node,
            turns_right: side == LEFT,
            first_at: zigzags.then_some(child),
        });
        if zigzags {
            let lifted = self.lift(child, 1 - side);
            self.attach(node, side, Some(lifted));
        }
        self.lift(node, side)
    }

    /// Rotates so that the child on that side takes the node's place, and returns that child.
    fn lift(&mut self, node: usize, side: usize) -> usize {
        let Some(child) = self.children(node)[side] else {
            return node;
        };
        self.attach(node, side, self.children(child)[1 - side]);
        self.attach(child, 1 - side, Some(node));
        child
    }

    fn attach(&mut self, node: usize, side: usize, child: Option<usize>) {
        self.nodes[node].children[side] = child;
        let [left, right] = self.children(node);
        self.nodes[node].height = 1 + self.height(left).max(self.height(right));
    }

    pub fn height(&self, subtree: Option<usize>) -> u8 {
        subtree.map_or(0, |node| self.nodes[node].height)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_zigzag_takes_two_rotations() {
        let names = ["m", "f", "t", "c", "i", "g"].map(String::from);
        let mut tree = Tree::default();
        let rotations: Vec<_> = names.iter().filter_map(|_| tree.insert(&names)).collect();
        assert_eq!(
            rotations,
            [Rotation {
                at: 0,
                turns_right: true,
                first_at: Some(1)
            }]
        );
        let parents: Vec<_> = (0..6)
            .map(|node| tree.parent(node).map_or("", |parent| &*names[parent]))
            .collect();
        assert_eq!(parents, ["i", "i", "m", "f", "", "f"]);
    }
}
