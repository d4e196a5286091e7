import { solve } from "hqot";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { doubles, integers, kernels } from "./kernels.js";

const OUTSIDE = /leave a view/;

describe.each([
  ["readDouble", doubles],
  ["writeDouble", doubles],
  ["readInteger", integers],
  ["writeInteger", integers],
])("%s", (name, make) => {
  test.each([0, 1, 3, 32, 64, 1000])("stays within an array of %i between two others", (length) => {
    const [, array] = [5000, length, 5000].map((count) => make(Array(count).fill(0)));
    for (let k = 0; k < length; k++) kernels[name](array, k);
    // The last two indices would wrap around to the array's first entry.
    for (const index of [-1, -500, length, length + 1, length + 500, 2 ** 30, -(2 ** 30)])
      expect(() => kernels[name](array, index), `index ${index}`).toThrow(OUTSIDE);
  });

  test("refuses an absent array", () => expect(() => kernels[name](0, 2)).toThrow(/absent/));
});

test("a pair may be read a little past the end, but not written there", () => {
  const array = doubles([1, 2, 3]);
  expect(kernels.readPair(array, 2)).toBe(3);
  kernels.writePair(array, 1);
  expect(() => kernels.writePair(array, 2)).toThrow(OUTSIDE);
  expect(() => kernels.readPair(array, 100)).toThrow(OUTSIDE);
});

test("a view from within an array keeps that array's bounds", () => {
  const array = doubles(Array.from({ length: 96 }, (_, k) => k));
  doubles(Array(500).fill(0));
  const end = kernels.viewFrom(array, 96);
  expect(kernels.readDouble(end, -95)).toBe(1);
  expect(() => kernels.readDouble(end, 0)).toThrow(OUTSIDE);
  expect(() => kernels.readDouble(end, -97)).toThrow(OUTSIDE);
  expect(() => kernels.viewFrom(array, 200)).toThrow(OUTSIDE);
});

test("a copy must fit both arrays", () => {
  const [short, long] = [doubles([1, 2]), doubles([3, 4, 5])];
  expect(() => kernels.copyDoubles(short, long, 3)).toThrow(OUTSIDE);
  expect(() => kernels.copyDoubles(long, short, 3)).toThrow(OUTSIDE);
});

test("rewinding frees the later arrays, even once another is allocated", () => {
  const kept = doubles([7]);
  const mark = kernels.mark();
  const freed = doubles([8]);
  kernels.rewind(mark);
  doubles([9]);
  expect(kernels.readDouble(kept, 0)).toBe(7);
  expect(() => kernels.readDouble(freed, 0)).toThrow(/freed/);
});

test("a new array does not pass for zeros", () => {
  expect(kernels.readDouble(kernels.allocateBytes(8), 0)).toBeGreaterThan(1e300);
});

test("a failed assertion gives its message and place", () => {
  kernels.assertPositive(1);
  expect(() => kernels.assertPositive(-1)).toThrow(/The value is not positive at .*assembly\/checks\.ts:\d+/);
});

test("objects must stay below the arena", () => {
  kernels.makeObjects(100);
  doubles([1]);
  kernels.makeObjects(20_000);
  expect(() => doubles([1])).toThrow(/overflowed/);
});

test("the tests of this project call `solve` on the checked build", () => {
  const { Instance } = WebAssembly;
  const spy = vi.spyOn(WebAssembly, "Instance").mockImplementation(function (...args) {
    return new Instance(...args);
  });
  onTestFinished(() => spy.mockRestore());
  solve({ supply: [1], demand: [1], cost: [[1]] });
  expect(WebAssembly.Module.imports(spy.mock.lastCall[0]).map(({ name }) => name)).toContain("abort");
});
