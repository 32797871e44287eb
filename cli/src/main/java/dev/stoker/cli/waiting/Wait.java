package dev.stoker.cli.waiting;

import dev.stoker.cli.api.Matches;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a command waits for.
 *
 * @param withLog whether to print each attempt's log too
 * @param matches the list that the targets are from, if a selector found them; each then has a known status
 */
public record Wait(
        List<WaitTarget> targets,
        WaitCondition condition,
        boolean withLog,
        @Nullable Matches matches) {}
