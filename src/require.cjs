// What `require('tagchain')` loads where Node can require an ES module. It gives the classes of the ES
// build, so that `import` and `require` can be mixed. But ts-pattern has a second copy for `require`,
// and the error of a matcher must be the one that its caller knows.
const tagchain = require('./index.js');
const { NonExhaustiveError, P } = require('ts-pattern');

function unmatched(node) {
  throw new NonExhaustiveError(node);
}

function matcher(kinds, build) {
  if (typeof build !== 'function') return tagchain.matcher(kinds, build);
  return tagchain.matcher(kinds, (builder) => {
    const cases = build(builder);
    return cases instanceof builder.constructor ? cases.with(P._, unmatched) : cases;
  });
}

module.exports = { ...tagchain, matcher };
