/** Decides which units are visited for their summaries, and when. Its cost is linear in the calls of the plan. */
import type { Planned } from "../../analysis/summaries/order";
import { remember } from "../../support/remember";

interface Task {
  readonly planned: Planned;
  readonly unit: UnitQueue;
  readonly callers: Task[];
  /** The most borders between units on any chain of calls that leads to it. */
  height: number;
  /** Its callees in other units that are not done, and those in its own that are not ready. */
  awaited: number;
}

interface UnitQueue {
  readonly id: string;
  /** Callees first. */
  ready: Task[];
  /** Of those that are ready. */
  height: number;
  blocked: number;
  visiting: readonly Task[] | undefined;
}

/**
 * A visit may mean reading the unit again. So a unit waits until it can be finished, or holds up the longest chain of
 * calls between units that is left; it then does all that is ready.
 */
export class SummarySchedule {
  private readonly units = new Map<string, UnitQueue>();
  /** By height: the units with a function there, and how many of those functions are not done. */
  private readonly levels: { readonly units: Set<UnitQueue>; open: number }[] = [];
  private readonly changed = new Set<UnitQueue>();
  /** How many functions are not done. */
  left: number;

  /** In `plan`, callees come first. A callee that it lacks is taken as done. */
  constructor(plan: readonly Planned[], unitOf: (key: string) => string) {
    const tasks = new Map<string, Task>();
    for (const planned of plan) {
      const id = unitOf(planned.key);
      const unit = remember(this.units, id, () => ({ id, ready: [], height: -1, blocked: 0, visiting: undefined }));
      const callees = planned.callees.flatMap((key) => tasks.get(key) ?? []);
      const task = { planned, unit, callers: [], height: 0, awaited: callees.length };
      for (const { callers } of callees) callers.push(task);
      unit.blocked++;
      tasks.set(planned.key, task);
    }
    for (const task of [...tasks.values()].reverse()) {
      for (const { height, unit } of task.callers)
        task.height = Math.max(task.height, height + (unit === task.unit ? 0 : 1));
      const level = (this.levels[task.height] ??= { units: new Set(), open: 0 });
      level.units.add(task.unit);
      level.open++;
    }
    this.left = tasks.size;
    this.admit([...tasks.values()].filter(({ awaited }) => awaited === 0));
  }

  /** The visits that can begin, the most pressing first. Each must be ended with `finish`. */
  take(): [unit: string, plan: Planned[]][] {
    const isDue = ({ ready, visiting, blocked, height }: UnitQueue) =>
      ready.length > 0 && !visiting && (blocked === 0 || height === this.levels.length - 1);
    const due = [...this.changed].filter(isDue).sort((a, b) => b.height - a.height);
    this.changed.clear();
    return due.map((unit) => {
      const visiting = unit.ready;
      Object.assign(unit, { visiting, ready: [], height: -1 });
      return [unit.id, visiting.map(({ planned }) => planned)];
    });
  }

  /** What a visit has left undone goes first in the next one. */
  finish(id: string, isDone: (key: string) => boolean): void {
    const unit = this.units.get(id)!;
    const [undone, freed]: [Task[], Task[]] = [[], []];
    for (const task of unit.visiting!) {
      if (!isDone(task.planned.key)) {
        undone.push(task);
        unit.height = Math.max(unit.height, task.height);
        continue;
      }
      this.left--;
      this.levels[task.height]!.open--;
      for (const caller of task.callers) if (caller.unit !== unit && --caller.awaited === 0) freed.push(caller);
    }
    unit.visiting = undefined;
    unit.ready = [...undone, ...unit.ready];
    this.changed.add(unit);
    this.admit(freed);
    while (this.levels.at(-1)?.open === 0) {
      this.levels.pop();
      for (const each of this.levels.at(-1)?.units ?? []) this.changed.add(each);
    }
  }

  private admit(tasks: Task[]): void {
    for (const task of tasks) {
      const { unit } = task;
      unit.ready.push(task);
      unit.height = Math.max(unit.height, task.height);
      unit.blocked--;
      this.changed.add(unit);
      for (const caller of task.callers) if (caller.unit === unit && --caller.awaited === 0) tasks.push(caller);
    }
  }
}
