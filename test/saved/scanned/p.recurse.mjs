// `recurse-bench baseline` records these limits, and `recurse-bench check` guards them. Edit freely:
// delete what you do not need, add `minDepth` to demand a depth, or `equals` to verify a result.
export default {
  maxDepth: 64,
  variants: {
    // InMap
    "InMap<Input.Path>": {
      from: "./types.js", import: "InMap",
      probe: () => ({ type: "Subject<Input.Path>", read: true }),
    },
    "InMap<Input.Keys>": {
      from: "./types.js", import: "InMap",
      probe: () => ({ type: "Subject<Input.Keys>", read: true }),
    },

    // Parts
    "Parts<Input.Path>": {
      from: "./types.js", import: "Parts",
      probe: () => ({ type: "Subject<Input.Path>", read: true }),
    },
    "Parts<Input.Keys>": {
      from: "./types.js", import: "Parts",
      probe: () => ({ type: "Subject<Input.Keys>", read: true }),
    },
  },
};
