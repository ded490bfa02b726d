import { Trash2 } from "lucide-react";
import { DialogButton } from "./Dialog";
import { Form } from "./Form";

const USUAL_REMEDY = "For a while, “Recently deleted” can bring it back.";

interface Props {
  what: string;
  /** How to get it back, if not the usual way. */
  remedy?: string;
  onDelete: () => Promise<unknown>;
}

export function DeleteButton({ what, remedy = USUAL_REMEDY, onDelete }: Props) {
  return (
    <DialogButton label="Delete" title={`Delete ${what}?`} icon={Trash2} look="danger">
      {(close) => (
        <Form submit="Delete" danger onSubmit={() => onDelete().then(close)}>
          <p>It disappears for every member. {remedy}</p>
        </Form>
      )}
    </DialogButton>
  );
}
