// AssemblyScript zeroes a new object field by field. Zeroing it whole, in the allocator, is 1 kB less to download.
import binaryen from "assemblyscript/binaryen";

const ALLOCATOR = "~lib/rt/stub/__new";
/** Its two parameters. Once read, the second holds the new object. */
const SIZE = 0;
const CLASS_ID = 1;
const OBJECT = CLASS_ID;

/** An expression's parts, if it is of this kind. */
function partsOf<Info>(expression: binaryen.ExpressionRef, kind: number): Info | undefined {
  return binaryen.getExpressionId(expression) === kind ? (binaryen.getExpressionInfo(expression) as Info) : undefined;
}

/** Replaces a function's body, keeping its signature and locals. */
function rewrite(module: binaryen.Module, name: string, change: (body: binaryen.ExpressionRef) => number): void {
  const { params, results, vars, body } = binaryen.getFunctionInfo(module.getFunction(name));
  module.removeFunction(name);
  module.addFunction(name, params, results, vars, change(body));
}

function storesZero(statement: binaryen.ExpressionRef, owner: string): boolean {
  const call = partsOf<binaryen.CallInfo>(statement, binaryen.CallId);
  if (!call?.target.startsWith(`${owner}#set:`)) return false;
  return Object.is(partsOf<binaryen.ConstInfo>(call.operands[1], binaryen.ConstId)?.value, 0);
}

/** Before its own statements, a constructor has a block that allocates if need be, and then sets each field once. */
function withoutZeros(module: binaryen.Module, body: binaryen.ExpressionRef, owner: string): binaryen.ExpressionRef {
  const block = partsOf<binaryen.BlockInfo>(body, binaryen.BlockId);
  if (!block) return body;
  const [first, ...rest] = block.children;
  const allocates = binaryen.getExpressionId(first) === binaryen.IfId;
  const kept = allocates
    ? [first, ...rest.filter((own) => !storesZero(own, owner))]
    : [withoutZeros(module, first, owner), ...rest];
  return module.block(block.name, kept, block.type);
}

export function zeroObjectsWhole(module: binaryen.Module): void {
  const names = Array.from(
    { length: module.getNumFunctions() },
    (_, index) => binaryen.getFunctionInfo(module.getFunctionByIndex(index)).name,
  );
  if (!names.includes(ALLOCATOR)) return;
  for (const name of names.filter((own) => own.endsWith("#constructor"))) {
    // This folds `F64.none()` to a constant.
    module.runPassesOnFunction(name, ["precompute"]);
    rewrite(module, name, (body) => withoutZeros(module, body, name.split("#")[0]));
  }
  const { params, results, vars, body } = binaryen.getFunctionInfo(module.getFunction(ALLOCATOR));
  module.addFunction(`${ALLOCATOR}/raw`, params, results, vars, body);
  rewrite(module, ALLOCATOR, () => {
    const get = (local: number): binaryen.ExpressionRef => module.local.get(local, binaryen.i32);
    const allocation = module.call(`${ALLOCATOR}/raw`, [get(SIZE), get(CLASS_ID)], results);
    const zeroing = module.memory.fill(
      module.local.tee(OBJECT, allocation, binaryen.i32),
      module.i32.const(0),
      get(SIZE),
    );
    return module.block(null, [zeroing, get(OBJECT)], results);
  });
}
