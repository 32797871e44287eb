package dev.stoker.gateway.resources.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.engine.kind.KindNames;

/** One object of any kind but applications. */
public record PlainObject(KindNames kind, JsonNode json) implements ResourceObject {}
