import {
  Activity,
  AudioLines,
  Droplets,
  Gauge,
  MoveHorizontal,
  Radio,
  Ruler,
  Thermometer,
  TriangleRight,
  Waves,
  Weight,
  Wind,
  type LucideIcon,
} from "lucide-react";
import type { SensorKind } from "../../api/types";

export const KIND_ICONS: Record<SensorKind, LucideIcon> = {
  acceleration: Activity,
  displacement: Ruler,
  force: Weight,
  frequency: AudioLines,
  humidity: Droplets,
  pressure: Gauge,
  strain: MoveHorizontal,
  temperature: Thermometer,
  tilt: TriangleRight,
  water_level: Waves,
  wind: Wind,
  other: Radio,
};
