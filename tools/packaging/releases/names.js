import { pathToFileURL } from "node:url";
import ts from "typescript";

const OPTIONS = { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [], strict: true };

/** Whether users may name a member, and it is ours: those of `Error` and `Array` are the language's. */
function isPromised(program, { name, declarations = [] }) {
  const isOwn = (declaration) =>
    !program.isSourceFileDefaultLibrary(declaration.getSourceFile()) &&
    (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) === 0;
  return !/^(#|__[#@])/.test(name) && declarations.some(isOwn);
}

/** The members of an exported class, interface or type, inherited ones included. Static ones are marked as such. */
function membersOf(program, exported) {
  const checker = program.getTypeChecker();
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const namesIn = (type) =>
    checker
      .getPropertiesOfType(type)
      .filter((member) => isPromised(program, member))
      .map(({ name }) => name)
      // Whether a union lists what every object has depends on the order of its alternatives.
      .filter((name) => !(type.isUnion() && name in Object.prototype));
  const own = symbol.flags & ts.SymbolFlags.Type ? namesIn(checker.getDeclaredTypeOfSymbol(symbol)) : [];
  const statics = symbol.flags & ts.SymbolFlags.Class ? namesIn(checker.getTypeOfSymbol(symbol)) : [];
  return [...own, ...statics.map((name) => `static ${name}`)].sort();
}

/**
 * What the built entry points promise, by specifier: the `values` that a program can import, and the `declared` names,
 * each with its members.
 */
export async function namesOf(entries) {
  const program = ts.createProgram(
    entries.map(({ types }) => types),
    OPTIONS,
  );
  const checker = program.getTypeChecker();
  const names = {};
  for (const { specifier, types } of entries) {
    const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)));
    names[specifier] = {
      values: Object.keys(await import(pathToFileURL(types.replace(/\.d\.ts$/, ".js")))),
      declared: Object.fromEntries(exports.map((symbol) => [symbol.name, membersOf(program, symbol)])),
    };
  }
  return names;
}

/** Those of an entry point's released names that it lacks at present. */
export function lostNames(released, { values = [], declared = {} } = {}) {
  const lost = released.values.filter((name) => !values.includes(name)).map((name) => `the value ${name}`);
  for (const [name, members] of Object.entries(released.declared)) {
    if (!Object.hasOwn(declared, name)) lost.push(name);
    else
      lost.push(...members.filter((member) => !declared[name].includes(member)).map((member) => `${name}.${member}`));
  }
  return lost;
}
