import { X } from "lucide-react";
import { useEffect, useState } from "react";
import { useRefused } from "../../api/client";
import { Button, IconButton } from "../../ui/Button";
import { Notice } from "../../ui/Notice";
import { tryAgain, useFaults } from "../project/faults";

// A server that restarts is back before anybody needs to know.
const PATIENCE_MS = 3000;

/** Says what is not working, and what still is. */
export function Notices({ isConnected }: { isConnected: boolean }) {
  const [{ missing, without3d }, isRefused] = [useFaults(), useRefused()];
  const [isLost, setLost] = useState(false);
  const [isRead, setRead] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setLost(!isConnected), isConnected ? 0 : PATIENCE_MS);
    if (isConnected && useFaults.getState().missing.length) tryAgain();
    return () => clearTimeout(timer);
  }, [isConnected]);
  return (
    <div className="notices stack tight" role="status">
      {isLost && !isRefused && (
        <Notice severity="warning">
          The connection to the server is lost. What is loaded still works, but readings and changes will not
          come until it is back.
        </Notice>
      )}
      {without3d && !isRead && (
        <Notice severity="warning">
          <div className="row">
            <span className="grow">
              There is no 3D view, as {without3d}. The map and the tables work. For 3D, turn on hardware
              acceleration and load the page again.
            </span>
            <IconButton icon={X} label="Close the notice" onClick={() => setRead(true)} />
          </div>
        </Notice>
      )}
      {missing.length > 0 && !isRefused && (
        <Notice severity="warning">
          <div className="row">
            <span className="grow">
              {new Intl.ListFormat("en-GB").format(missing)} could not be loaded in full.
            </span>
            <Button onClick={tryAgain}>Try again</Button>
          </div>
        </Notice>
      )}
    </div>
  );
}
