// Prints how many functions a much-used chain has made from text.
import { Chain, kind } from 'tagchain';

let made = 0;
const counted = (Real, parameters) => {
  const result = new Real(...parameters);
  made++;
  return result;
};
// Bun leaves out the `new`.
globalThis.Function = new Proxy(Function, {
  construct: counted,
  apply: (Real, _, parameters) => counted(Real, parameters),
});
const chain = new Chain({ int: kind.int });
while (chain.size < 6000) chain.append('int', 1);
console.log(JSON.stringify(made));
