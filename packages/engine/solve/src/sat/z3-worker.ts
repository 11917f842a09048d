/**
 * The program of the thread that holds Z3. It is text because it must run apart from the bundle, and it calls the
 * C interface directly because the package's own wrappers start further threads.
 */
export const Z3_WORKER = String.raw`
const { workerData: { library, port, signal, bell, parameters } } = require('node:worker_threads');
const reply = (message) => {
  port.postMessage(message);
  Atomics.store(signal, 0, 1);
  Atomics.add(bell, 0, 1);
  Atomics.notify(bell, 0);
};
// The package checks its copy of the function table on every indirect call, and reading the table is slow.
function instantiateWasm(imports, done) {
  const code = new WebAssembly.Module(require('node:fs').readFileSync(library.replace(/js$/, 'wasm')));
  const instance = new WebAssembly.Instance(code, imports);
  const table = instance.exports.__indirect_function_table;
  const [read, known] = [table.get.bind(table), new Array(table.length)];
  table.get = (index) => (known[index] ??= read(index));
  done(instance, code);
  return instance.exports;
}
const started = (async () => {
  const z3 = await require(library)({ instantiateWasm, print() {}, printErr() {} });
  const store = (bytes) => {
    const at = z3._malloc(bytes.length + 4) >>> 0;
    new Uint8Array(z3.HEAPU32.buffer).set(bytes, at);
    return at;
  };
  const text = (string) => store(Buffer.from(string + '\0', 'latin1'));
  for (const [name, value] of Object.entries(parameters)) z3._Z3_global_param_set(text(name), text(value));
  const [logic, tacticName] = [text('QF_FD'), text('sat')];
  let context, solver, inputs;

  function open({ dimacs, inputCount, canGrow }) {
    if (context) z3._Z3_del_context(context);
    context = z3._Z3_mk_context(0);
    z3._set_noop_error_handler(context);
    solver = canGrow
      ? z3._Z3_mk_solver_for_logic(context, z3._Z3_mk_string_symbol(context, logic))
      : z3._Z3_mk_solver_from_tactic(context, z3._Z3_mk_tactic(context, tacticName));
    z3._Z3_solver_inc_ref(context, solver);
    const source = text(dimacs);
    z3._Z3_solver_from_string(context, solver, source);
    z3._free(source);
    if (z3._Z3_get_error_code(context) !== 0) throw new Error('it could not read the clauses');
    const sort = z3._Z3_mk_bool_sort(context);
    inputs = Array.from({ length: inputCount }, (_, i) => z3._Z3_mk_const(context, z3._Z3_mk_int_symbol(context, i + 1), sort));
  }

  function add(clause) {
    const literals = clause.map((n) => (n > 0 ? inputs[n - 1] : z3._Z3_mk_not(context, inputs[-n - 1])));
    const list = store(new Uint8Array(Uint32Array.from(literals).buffer));
    z3._Z3_solver_assert(context, solver, z3._Z3_mk_or(context, literals.length, list));
    z3._free(list);
  }

  return ({ problem, added }) => {
    if (problem) open(problem);
    added.forEach(add);
    const answer = z3._Z3_solver_check(context, solver);
    if (answer === 0 || z3._Z3_get_error_code(context) !== 0) throw new Error('it gave up');
    if (answer < 0) return 'unsat';
    const model = z3._Z3_solver_get_model(context, solver);
    z3._Z3_model_inc_ref(context, model);
    const values = Uint8Array.from(inputs, (input) => {
      const value = z3._Z3_model_get_const_interp(context, model, z3._Z3_get_app_decl(context, input));
      return value !== 0 && z3._Z3_get_bool_value(context, value) > 0;
    });
    z3._Z3_model_dec_ref(context, model);
    return values;
  };
})();
const fail = (cause) => reply({ failure: String(cause?.message ?? cause) });
process.on('uncaughtException', fail);
started.catch(() => {});
port.on('message', (request) => started.then((solve) => reply({ result: solve(request) })).catch(fail));
`;
