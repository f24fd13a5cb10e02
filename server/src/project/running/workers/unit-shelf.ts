import { digestOf } from "../../../analysis/digest";
import { TranslationUnit } from "../../../analysis/translation-unit";
import { PreambleCache } from "../../../frontend/preprocessor/preamble";
import { type CurrentTexts, type Input, RecordingHost } from "../../files/current-texts";
import type { UnitRecipe } from "../../planning/unit-recipe";

const CONSULTED_PREAMBLES = 2;

export interface ShelvedUnit {
  readonly unit: TranslationUnit;
  readonly inputs: readonly Input[];
  readonly digest: string;
}

/** The units that one thread has read lately. The cross-file phase comes back to them many times. */
export class UnitShelf {
  /** The one that was used longest ago comes first. */
  private readonly units = new Map<string, ShelvedUnit>();
  /** Apart, so that reading the rest of the program never costs an open file its preamble. */
  private readonly preambles = { analyzed: new PreambleCache(), consulted: new PreambleCache(CONSULTED_PREAMBLES) };
  private tokens = 0;

  constructor(private readonly maxTokens: number) {}

  get({ id, file, options }: UnitRecipe, files: CurrentTexts, purpose: "analyzed" | "consulted"): ShelvedUnit {
    let shelved = this.units.get(id);
    this.remove(id);
    if (shelved && !files.isCurrent(shelved.inputs)) shelved = undefined;
    if (!shelved) {
      const host = new RecordingHost(files);
      const unit = new TranslationUnit(file, options, host, this.preambles[purpose]);
      const { inputs } = host;
      shelved = { unit, inputs, digest: digestOf(inputs.map(([path, digest]) => path + digest).join("\0")) };
      this.makeRoom(unit.tokenCount);
    }
    this.units.set(id, shelved);
    this.tokens += shelved.unit.tokenCount;
    return shelved;
  }

  release(file: string): void {
    for (const [id, { unit }] of this.units) if (unit.file === file) this.remove(id);
  }

  private makeRoom(needed: number): void {
    for (const id of this.units.keys()) {
      if (this.tokens + needed <= this.maxTokens) return;
      this.remove(id);
    }
  }

  private remove(id: string): void {
    this.tokens -= this.units.get(id)?.unit.tokenCount ?? 0;
    this.units.delete(id);
  }
}
