/** POSIX sockets and name resolution. */
import type { Rows } from "../model";
import {
  address,
  any,
  atLeast,
  between,
  buffer,
  derived,
  descriptor,
  descriptorPair,
  frees,
  inOut,
  input,
  newDescriptor,
  object,
  optional,
  orMinusOne,
  orNothing,
  out,
  reads,
  receives,
  setsErrno,
  status,
  storedAt,
  string,
  stringBuffer,
  unknown,
  unknownSize,
  untrusted,
  writes,
} from "../words";
import { received, transferred } from "./files";

const socket = descriptor;
/** An address whose size is stored at `position`. */
const peer = (position: number) => optional(input(buffer(storedAt(position))));

// prettier-ignore
export const NETWORK: Rows = {
  socket: { args: [any, any, any], result: newDescriptor },
  socketpair: { args: [any, any, any, descriptorPair], result: status, effect: "openPair" },
  "bind connect": { args: [socket, reads(3), any], result: status },
  "listen shutdown": { args: [socket, any], result: status },
  accept: { args: [socket, peer(3), optional(inOut)], result: newDescriptor },
  accept4: { args: [socket, peer(3), optional(inOut), any], result: newDescriptor },
  "getsockname getpeername": { args: [socket, buffer(storedAt(3)), inOut], result: status },
  getsockopt: { args: [socket, any, any, optional(buffer(storedAt(5))), inOut], result: status },
  setsockopt: { args: [socket, any, any, optional(reads(5)), any], result: status },

  recv: { args: [socket, input(buffer(3)), any, any], result: received(3), traits: ["blocksUnlessFlagged"] },
  recvfrom: { args: [socket, input(buffer(3)), any, any, peer(6), optional(inOut)], result: received(3), traits: ["blocksUnlessFlagged"] },
  recvmsg: { args: [socket, out, any], result: orMinusOne(atLeast(0)), effect: "readMessage" },
  send: { args: [socket, reads(3), any, any], result: transferred(3), traits: ["sends"] },
  sendto: { args: [socket, reads(3), any, any, optional(reads(6)), any], result: transferred(3) },
  sendmsg: { args: [socket, object, any], result: orMinusOne(atLeast(0)) },

  getaddrinfo: { args: [optional(string), optional(string), any, receives("getaddrinfo")], result: setsErrno(unknown) },
  freeaddrinfo: { args: [frees("getaddrinfo")] },
  getnameinfo: { args: [reads(2), any, optional(input(stringBuffer(4))), any, optional(stringBuffer(6)), any, any], result: setsErrno(unknown) },
  gai_strerror: { args: [any], result: address },
  gethostbyname: { args: [string], result: untrusted(orNothing(address)), traits: ["lends"] },
  gethostname: { args: [input(buffer(2)), any], result: status },
  inet_addr: { args: [string], result: derived(unknown) },
  inet_aton: { args: [string, optional(out)] },
  inet_ntoa: { args: [any], result: address, traits: ["lends"] },
  inet_pton: { args: [any, string, writes(unknownSize)], result: orMinusOne(between(0, 1)) },
  inet_ntop: { args: [any, object, stringBuffer(4), any], result: setsErrno(orNothing(address)) },
};
