// AssemblyScript inlines only the smallest functions that have one caller. Larger ones too are 0.3 kB less to download.
import binaryen from "assemblyscript/binaryen";

const LARGEST_INLINED = 160;
const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt, SIMD128 } = binaryen.Features;

export function inlineSingleCalls(binary: Uint8Array): Uint8Array {
  const module = binaryen.readBinary(binary);
  module.setFeatures(BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt | SIMD128);
  binaryen.setOneCallerInlineMaxSize(LARGEST_INLINED);
  binaryen.setFlexibleInlineMaxSize(0);
  module.runPasses(["inlining-optimizing", "ssa-nomerge", "coalesce-locals-learning", "reorder-locals", "vacuum"]);
  const inlined = module.emitBinary();
  module.dispose();
  return inlined;
}
