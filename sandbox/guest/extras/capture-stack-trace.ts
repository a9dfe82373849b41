const NativeError = Error;

/** An Error has its stack already, and a fault leaves out its constructors by itself. */
function captureStackTrace(target: object): void {
  if (Object.hasOwn(target, "stack")) return;
  Object.defineProperty(target, "stack", {
    value: new NativeError().stack,
    writable: true,
    configurable: true,
  });
}

link.define({ captureStackTrace }, Error);

export {};
