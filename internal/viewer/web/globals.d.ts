// From Go's wasm_exec.js.
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

// From ../wasm/main.go.
declare function imghuffAnswer(call: object): void;
