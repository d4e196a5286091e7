// The stub runtime has this function, but AssemblyScript's typings leave it out.
declare namespace heap {
  function reset(): void;
}
