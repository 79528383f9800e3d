import { quoted } from "../base/text.js";
import { type ConnectionRecord, type ControllerRecord, ENDS, type JunctionRecord, type Warn } from "./records.js";
import type { XmlElement } from "./xml.js";

export function readJunction(element: XmlElement, warn: Warn): JunctionRecord {
  const sequence = (controller: XmlElement): number =>
    controller.optional("sequence") === undefined ? 0 : controller.number("sequence");
  return {
    place: element.place,
    id: element.text("id"),
    name: element.optional("name") ?? "",
    connections: readConnections(element, warn),
    controllers: element
      .all("controller")
      .sort((a, b) => sequence(a) - sequence(b))
      .map((controller) => controller.optional("id") ?? ""),
    priorities: element
      .all("priority")
      .map((priority) => ({ high: priority.optional("high") ?? "", low: priority.optional("low") ?? "" })),
  };
}

export function readController(element: XmlElement): ControllerRecord {
  const signals = new Set(element.children.flatMap((control) => control.optional("signalId") ?? []));
  return { place: element.place, id: element.optional("id") ?? "", signals: [...signals] };
}

function readConnections(element: XmlElement, warn: Warn): ConnectionRecord[] {
  const junction = element.text("id");
  if (element.optional("type")?.toLowerCase() === "virtual") {
    warn(element.place, `junction ${quoted(junction)} is virtual: its links into the middle of a road are not read.`);
    return [];
  }
  return element.all("connection").flatMap((connection) => {
    const { place } = connection;
    const incoming = connection.optional("incomingRoad");
    const onto = connection.optional("connectingRoad") ?? connection.optional("linkedRoad");
    if (incoming === undefined || onto === undefined) {
      warn(place, `a connection of junction ${quoted(junction)} does not name both its roads, and is left out.`);
      return [];
    }
    const laneLinks = connection.children.map((link) => ({ from: link.integer("from"), to: link.integer("to") }));
    return { place, junction, incoming, onto, contact: connection.choice("contactPoint", ENDS), laneLinks };
  });
}
