// A bounding volume hierarchy with four children to a node, so that one SIMD test takes in all of them.

/**
 * A node is seven rows of four lanes: the children's low and high x, y and z, then their references. A reference is a
 * node's address, or an odd number for a leaf, which is always a single item. An unused child has an inside-out box.
 */
export const NODE = { lowToHigh: 16, axis: 32, children: 96, size: 128 } as const;

/** What a tree is built from: the low corner of a box, its leaf's reference, and the high corner. */
export const ITEM = { low: 0, leaf: 12, high: 16, size: 32 } as const;

/** Boxes and rays are widened by this share of their coordinates, so that rounding never hides a hit. */
export const PADDING = 2 ** -21;
