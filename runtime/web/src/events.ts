import { TendonEvent, TendonEventKind } from "./layout.js";
import { events } from "./native.js";
import { Members } from "./struct.js";

/**
 * What an event tells of: a moment of a clip, the end of a slot's clip, or something that a save had
 * and the asset no longer has.
 */
export type EventKind =
  | "inClip"
  | "slotFinished"
  | "slotInterrupted"
  | "layerLost"
  | "stateLost"
  | "parameterLost"
  | "slotLost";

/** A named moment of a clip, such as a footstep. For other kinds, the name is of what it tells of. */
export interface ClipEvent {
  kind: EventKind;
  name: string;
  /** From the clip's start. */
  seconds: number;
  duration: number;
  value: number;
  /** How much of the pose comes from clips that have it. */
  weight: number;
}

/** @internal A list that gains each event that is given to `events.callback` from now on. */
export function collectEvents(): ClipEvent[] {
  const passed: ClipEvent[] = [];
  events.listener = (address) => {
    const event = new Members(address, TendonEvent);
    passed.push({
      // The Animator is never asked to report its states.
      kind: TendonEventKind[event.word("kind")] as EventKind,
      name: event.text("name"),
      seconds: event.float("seconds"),
      duration: event.float("duration"),
      value: event.float("value"),
      weight: event.float("weight"),
    });
  };
  return passed;
}
