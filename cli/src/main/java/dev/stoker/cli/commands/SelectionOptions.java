package dev.stoker.cli.commands;

import dev.stoker.cli.api.Selection;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The filters and a stretch of time, for a list and for a sum. */
final class SelectionOptions extends FilterOptions {
    @Option(
            names = "--since",
            paramLabel = "TIME",
            description = "Only those active since an age such as 12h or 7d, a UTC date or an RFC 3339 time.")
    private @Nullable String since;

    @Option(names = "--until", paramLabel = "TIME", description = "Only those submitted by then.")
    private @Nullable String until;

    @Option(
            names = "--removed",
            negatable = true,
            description = "Removed applications too. Default: yes in a sum, and with --since or --until.")
    private @Nullable Boolean removed;

    @Override
    Selection selection(@Nullable String namespace) {
        return super.selection(namespace).during(new Selection.Past(since, until, removed));
    }

    @Override
    boolean narrows() {
        return super.narrows() || since != null || until != null;
    }
}
