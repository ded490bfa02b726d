import "./ground.css";
import { Map } from "lucide-react";
import { IconButton } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { select, useSelected } from "../project/view";
import { MapSheet } from "./MapSheet";
import { takeTool } from "./sketch";
import { TOOLS } from "./ToolDetails";

export function ToolButtons() {
  const taken = useSelected("tool")?.tool;
  return (
    <>
      {(["section", "log", "slice", "volumes"] as const).map((tool) => (
        <IconButton
          key={tool}
          icon={TOOLS[tool].icon}
          label={TOOLS[tool].title}
          aria-pressed={tool === taken}
          onClick={() => (tool === taken ? select(null) : takeTool(tool))}
        />
      ))}
      <DialogButton iconOnly wide="full" icon={Map} label="Maps">
        {() => <MapSheet />}
      </DialogButton>
    </>
  );
}
