export function result(pattern, variant, compiler, deepest, order = 0, message = "Too deep.") {
  const depths = [1, 2, 4, 8, 16, 32, 64, 128].filter((depth) => depth < deepest).concat(deepest);
  return {
    pattern,
    variant,
    compiler,
    deepest,
    verified: true,
    failure: { depth: deepest + 1, outcome: "too-deep", code: 2589, stage: "type", message, approximate: false },
    probes: [
      ...depths.map((depth) => ({ depth, outcome: "resolved", instantiations: 70 + depth ** 2, milliseconds: 1 })),
      { depth: deepest + 1, outcome: "too-deep", instantiations: null, milliseconds: 1 },
    ],
    order,
  };
}

export const reportOf = (results, fields = {}) => ({
  formatVersion: 1,
  results,
  problems: [],
  warnings: [],
  ...fields,
});

/** A failed check in which every text that a user can choose is `text`. */
export function failedCheck(text) {
  const limit = (deepest) => ({ compiler: "6.0.3", deepest, outcome: "too-deep", code: 2589, instantiations: {} });
  const place = { pattern: text, variant: text, compiler: "6.0.3", file: text };
  const changes = [{ kind: "shallower", fails: true, ...place, before: limit(999), after: limit(48), depth: null }];
  return reportOf([result(text, text, "6.0.3", 48, 0, text)], {
    problems: [{ pattern: text, message: text }],
    check: { passed: false, comparisons: [], changes, advice: [{ purpose: text, command: text }] },
  });
}

export const HOSTILE =
  '=1+1 </script><img src=x onerror="document.title=1"> a|b, "q" \'s\' `c` *e* ]]> & 50%\r\n::warning::\x1b[31m';
