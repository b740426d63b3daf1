#!/usr/bin/env node
import { supervise } from "./supervisor.js";

supervise("esoc");
