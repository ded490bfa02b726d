import { Trash2 } from "lucide-react";
import { DialogButton } from "./Dialog";
import { Form } from "./Form";

export function DeleteButton({ what, onDelete }: { what: string; onDelete: () => Promise<unknown> }) {
  return (
    <DialogButton label="Delete" title={`Delete ${what}?`} icon={Trash2} look="danger">
      {(close) => (
        <Form submit="Delete" danger onSubmit={() => onDelete().then(close)}>
          <p>It disappears for every member. For a while, “Recently deleted” can bring it back.</p>
        </Form>
      )}
    </DialogButton>
  );
}
