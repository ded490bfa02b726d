import { CircleAlert } from "lucide-react";
import { Component, type ReactNode } from "react";
import { Button } from "./Button";

/** Stands in for a part of the page that has thrown, which React would leave blank. */
export class Fault extends Component<{ children: ReactNode }, { error?: Error }> {
  state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error) {
    return { error };
  }

  render() {
    if (!this.state.error) return this.props.children;
    return (
      <div className="centred" role="alert">
        <CircleAlert />
        <p>This page met a fault ({this.state.error.message}). Your data is not affected.</p>
        <Button onClick={() => location.reload()}>Load it again</Button>
      </div>
    );
  }
}
