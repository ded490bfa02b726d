import type { LiveMessage } from "./types";

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 15_000;

export interface Follower {
  onMessage(message: LiveMessage): void;
  onClose(): void;
}

/** Follows a project from an event number on, through any loss of connection. Returns how to stop. */
export function follow(address: string, after: number, follower: Follower): () => void {
  let socket: WebSocket;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let pause = FIRST_PAUSE_MS;

  function connect() {
    socket = new WebSocket(`${address}?after=${after}`);
    socket.onmessage = ({ data }) => {
      const message = JSON.parse(data as string) as LiveMessage;
      if (message.type === "event") after = message.number;
      if (message.type === "ready") [after, pause] = [message.last_event, FIRST_PAUSE_MS];
      follower.onMessage(message);
    };
    socket.onclose = () => {
      follower.onClose();
      timer = setTimeout(connect, pause);
      pause = Math.min(pause * 2, LONGEST_PAUSE_MS);
    };
  }

  connect();
  return () => {
    clearTimeout(timer);
    socket.onclose = socket.onmessage = null;
    socket.close();
  };
}

export function socketAddress(projectId: string): string {
  return `${location.origin.replace(/^http/, "ws")}/ws/projects/${projectId}/`;
}
