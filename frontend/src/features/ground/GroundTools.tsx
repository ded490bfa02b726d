import "./ground.css";
import { Map, Mountain } from "lucide-react";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/Dialog";
import { Menu } from "../../ui/Menu";
import { MapSheet } from "./MapSheet";
import { takeTool } from "./sketch";
import { TOOLS } from "./ToolDetails";

export function GroundTools() {
  return (
    <Menu isNamed label="Geology" icon={Mountain}>
      {(["section", "log", "slice", "volumes"] as const).map((tool) => (
        <Button key={tool} look="quiet" icon={TOOLS[tool].icon} onClick={() => takeTool(tool)}>
          {TOOLS[tool].title}
        </Button>
      ))}
      <DialogButton look="quiet" wide="full" icon={Map} label="Maps">
        {() => <MapSheet />}
      </DialogButton>
    </Menu>
  );
}
