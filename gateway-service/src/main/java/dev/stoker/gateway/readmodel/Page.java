package dev.stoker.gateway.readmodel;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.stoker.events.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of a list.
 *
 * @param next the cursor of the next page; absent on the last
 * @param position where a watch resumes to see every change after this page was read
 */
public record Page<S extends Status>(
        List<S> items,
        @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable String next,
        String position) {}
