// From a trace to a compiled module. Only the shape of a formula is in its code, so modules are shared by their shape.
import { recent } from '../numerics/recent.ts';
import { emitPass } from './emit-pass.ts';
import { emitWhole, type Frame, flagLocal, instruction, WHOLE_LOCALS } from './pass-writer.ts';
import { passesFor, type Unit } from './passes.ts';
import { type Formula, type Operation, type Precision, type Step, type Trace, trace } from './trace.ts';
import { type Body, moduleBytes, OP } from './wasm.ts';

export interface Routine {
  module: WebAssembly.Module;
  /** What its frame must hold: so many rows, and then these numbers. */
  rows: number;
  literals: number[];
}

/** V8 optimises a function at a time, in a time that grows faster than its length. */
const UNITS_A_FUNCTION = 3;
const LARGE = 800;
const routines = recent<Routine>(96);
let compiled = 0;

/** How many modules this thread has compiled. */
export function modulesCompiled(): number {
  return compiled;
}

function functionsOf(units: Unit[], frame: Frame): Body[] {
  const bodies: Body[] = [];

  function emitFunction(within: Unit[]): number {
    const body = { code: [], wholes: WHOLE_LOCALS, vectors: 0 };
    for (const unit of within) emitUnit(body, unit);
    return bodies.push(body) - 1;
  }

  function emitBlock(body: Body, within: Unit[]): void {
    if (within.length <= UNITS_A_FUNCTION) {
      for (const unit of within) emitUnit(body, unit);
      return;
    }
    for (let from = 0, to = 0; from < within.length; from = to) {
      to = from + UNITS_A_FUNCTION;
      // A guard reads the flag that the pass before it set.
      if (to < within.length && 'guarded' in within[to]) to++;
      const callee = emitFunction(within.slice(from, to));
      for (let variable = 0; variable < frame.variables; variable++) instruction(body.code, OP.get, variable);
      instruction(body.code, OP.call, callee);
    }
  }

  function emitUnit(body: Body, unit: Unit): void {
    const { code } = body;
    if ('operations' in unit) emitPass(body, unit, frame);
    else if ('guarded' in unit) {
      instruction(code, OP.get, flagLocal(frame));
      code.push(OP.if, OP.void);
      emitBlock(body, unit.guarded);
      code.push(OP.end);
    } else {
      const counter = unit.counter.constant;
      code.push(OP.whole, 0, OP.set, counter, OP.block, OP.void, OP.loop, OP.void, OP.get, counter);
      emitWhole(code, unit.times);
      code.push(OP.notLess, OP.branchIf, 1);
      emitBlock(body, unit.body);
      code.push(OP.get, counter, OP.whole, 1, OP.plus, OP.set, counter, OP.branch, 0, OP.end, OP.end);
    }
  }

  const main = { code: [], wholes: WHOLE_LOCALS, vectors: 0 };
  emitBlock(main, units);
  return [...bodies, main];
}

/** All that the code depends on. */
function shapeOf({ precision, variables, temporaries, steps }: Trace): string {
  const seen = new Set<Operation>();
  let shape = `${precision} ${variables} ${temporaries}`;
  function add(operation: Operation): void {
    shape += ` ${operation.id}`;
    if (seen.has(operation)) return;
    seen.add(operation);
    shape += `=${operation.name}:${Object.is(operation.constant, -0) ? '-0' : operation.constant}(`;
    operation.inputs.forEach(add);
    shape += ')';
  }
  function addSteps(within: Step[]): void {
    for (const step of within) {
      if (!('body' in step)) add(step);
      else {
        shape += '{';
        ('times' in step ? [step.times, step.counter] : [step.anywhere]).forEach(add);
        addSteps(step.body);
        shape += '}';
      }
    }
  }
  addSteps(steps);
  return shape;
}

function compileTrace(recorded: Trace): Routine {
  const { precision, variables } = recorded;
  const { units, handed, rows, size } = passesFor(recorded);
  // Writing a pass out saves a tenth of its time, and takes longer to compile. Doubles are for short work.
  const unrolled = precision === 'single' && size < LARGE ? 30 : 8;
  const frame: Frame = { precision, variables, unrolled, handed, rows, literals: new Map() };
  const module = new WebAssembly.Module(moduleBytes(variables, functionsOf(units, frame)));
  compiled++;
  return { module, rows, literals: [...frame.literals.keys()].map(({ constant }) => constant) };
}

export function compileFormula(precision: Precision, formula: Formula): Routine {
  const recorded = trace(precision, formula);
  return routines(shapeOf(recorded), () => compileTrace(recorded));
}
