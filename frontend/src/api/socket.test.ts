import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { follow } from "./socket";

let sockets: FakeSocket[];

class FakeSocket {
  onmessage?: (event: { data: string }) => void;
  onclose?: () => void;

  constructor(readonly url: string) {
    sockets.push(this);
  }

  close() {
    this.onclose?.();
  }
}

const follower = { onMessage: vi.fn(), onClose: vi.fn() };

beforeEach(() => {
  sockets = [];
  vi.useFakeTimers();
  vi.stubGlobal("WebSocket", FakeSocket);
});
afterEach(() => vi.useRealTimers());

test("after a cut it resumes from the last event that it heard", () => {
  follow("ws://site/", 4, follower);
  sockets[0].onmessage?.({ data: '{"type": "event", "number": 7}' });
  sockets[0].close();
  vi.runAllTimers();

  expect(sockets.map(({ url }) => url)).toEqual(["ws://site/?after=4", "ws://site/?after=7"]);
});

test("it waits longer after each failure, and no more once it is stopped", () => {
  const stop = follow("ws://site/", 0, follower);
  sockets[0].close();
  vi.advanceTimersByTime(500);
  sockets[1].close();
  vi.advanceTimersByTime(999);
  stop();
  vi.runAllTimers();

  expect(sockets).toHaveLength(2);
});
