package dev.stoker.backup.file;

import dev.stoker.cli.backup.BackupSummary;
import java.util.List;

/**
 * The end of a backup, without which it is not whole.
 *
 * @param records how many came before it
 * @param submitEnds where each partition of the submit topic ended
 */
public record Trailer(long records, List<Long> submitEnds, BackupSummary summary) {}
