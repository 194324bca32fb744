#!/usr/bin/env node
import "@weakform/cli";
