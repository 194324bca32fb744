import type { ByteWriter } from "./bytes.js";
import { CONTROL, INSTRUCTIONS, LOADS, STORES, TYPE_CODES } from "./instructions.js";
import type { HostFunction, Local, Place, Routine, Statement, Term } from "./syntax.js";
import { Value } from "./value.js";

/** Writes the locals and instructions of routines. */
export class BodyEncoder {
  constructor(
    private readonly out: ByteWriter,
    private readonly functionIndices: ReadonlyMap<Routine | HostFunction, number>,
  ) {}

  routine(routine: Routine): void {
    this.out.list(routine.locals.slice(routine.parameterCount), (local) => {
      this.out.unsigned(1);
      this.out.byte(TYPE_CODES[local.type]);
    });
    this.statements(routine.body);
    if (routine.result) this.term(routine.result);
    this.out.byte(CONTROL.end);
  }

  private statements(statements: readonly Statement[]): void {
    for (const statement of statements) this.statement(statement);
  }

  private statement(statement: Statement): void {
    switch (statement.kind) {
      case "set":
        this.set(statement.local, statement.value);
        break;
      case "store":
        this.term(statement.place.base);
        this.term(statement.value);
        if (statement.storage === "f32") this.out.opcode(CONTROL.demote);
        this.access(STORES[statement.storage], statement.place);
        if (statement.lane !== undefined) this.out.byte(statement.lane);
        break;
      case "while":
        this.loop(statement.condition, statement.body);
        break;
      case "for": {
        const { counter: local, step, body } = statement;
        const counter = new Value<"i32">({ kind: "local", type: "i32", local });
        const end = new Value<"i32">(statement.to);
        const advance: Statement = { kind: "set", local, value: counter.add(step).term };
        this.set(local, statement.from);
        this.loop((step > 0 ? counter.lt(end) : counter.gt(end)).term, [...body, advance]);
        break;
      }
      case "if":
        this.term(statement.condition);
        this.out.bytes([CONTROL.if, CONTROL.noResult]);
        this.statements(statement.body);
        if (statement.otherwise.length > 0) this.out.byte(CONTROL.else);
        this.statements(statement.otherwise);
        this.out.byte(CONTROL.end);
        break;
      case "call":
        this.call(statement.callee, statement.operands);
        break;
      case "comment":
        break;
    }
  }

  /** The test stands before the loop and at its foot, so that a round takes one branch. */
  private loop(condition: Term, body: readonly Statement[]): void {
    this.term(condition);
    this.out.bytes([CONTROL.if, CONTROL.noResult, CONTROL.loop, CONTROL.noResult]);
    this.statements(body);
    this.term(condition);
    this.out.bytes([CONTROL.branchIf, 0, CONTROL.end, CONTROL.end]);
  }

  private set(local: Local, value: Term): void {
    this.term(value);
    this.out.byte(CONTROL.setLocal);
    this.out.unsigned(local.index);
  }

  private term(term: Term): void {
    switch (term.kind) {
      case "constant":
        this.constant(term);
        break;
      case "local":
        this.out.byte(CONTROL.getLocal);
        this.out.unsigned(term.local.index);
        break;
      case "operation":
        this.operation(term);
        break;
      case "load":
        this.term(term.place.base);
        this.access(LOADS[term.storage], term.place);
        if (term.storage === "f32") this.out.opcode(CONTROL.promote);
        if (term.storage === "f32x2") this.out.opcode(CONTROL.promoteLanes);
        break;
      case "gather":
        this.gather(term.places);
        break;
      case "call":
        this.call(term.callee, term.operands);
        break;
    }
  }

  private gather(places: readonly Place[]): void {
    const [first, next] =
      places.length === 2 ? [LOADS.lowLane, CONTROL.loadLane] : [LOADS.lowFloat, CONTROL.loadFloatLane];
    // Each load takes its address from under the vector that has been filled so far.
    for (const place of [...places].reverse()) this.term(place.base);
    for (const [lane, place] of places.entries()) {
      this.access(lane === 0 ? first : next, place);
      if (lane > 0) this.out.byte(lane);
    }
  }

  private constant({ type, value }: Term & { kind: "constant" }): void {
    if (type === "i32") {
      this.out.opcode(CONTROL.i32Constant);
      this.out.signed(value);
      return;
    }
    this.out.opcode(type === "f64" ? CONTROL.f64Constant : CONTROL.vectorConstant);
    if (type === "f32x4") {
      for (let lane = 0; lane < 4; lane++) this.out.float(value);
      return;
    }
    this.out.double(value);
    if (type === "f64x2") this.out.double(value);
  }

  private operation({ operation, operands, lanes = [] }: Term & { kind: "operation" }): void {
    for (const operand of operands) this.term(operand);
    this.out.opcode(INSTRUCTIONS[operation][operands[0].type] as number);
    const width = 16 / lanes.length;
    for (const lane of lanes) {
      if (operation !== "shuffle") this.out.byte(lane);
      else for (let byte = 0; byte < width; byte++) this.out.byte(width * lane + byte);
    }
  }

  private call(callee: Routine | HostFunction, operands: readonly Term[]): void {
    for (const operand of operands) this.term(operand);
    this.out.byte(CONTROL.call);
    this.out.unsigned(this.functionIndices.get(callee) as number);
  }

  private access(opcode: number, { offset }: Place): void {
    const anyAlignment = 0;
    this.out.opcode(opcode);
    this.out.byte(anyAlignment);
    this.out.unsigned(offset);
  }
}
