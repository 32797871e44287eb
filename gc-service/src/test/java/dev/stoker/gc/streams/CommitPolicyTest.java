package dev.stoker.gc.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CommitPolicyTest {
    private long now;
    private long senderAhead;
    private final CommitPolicy policy = new CommitPolicy(() -> now);

    @Test
    void eachRecordOfATrickleHasItsOwnCommit() {
        assertThat(commits(100, 200, 10)).isEqualTo(100);
    }

    @Test
    void aBurstSharesCommits() {
        assertThat(commits(1000, 2, 1)).isLessThan(20);
    }

    @Test
    void aBurstSharesCommitsAlsoWhereEachTakesLongerThanATrickleAllows() {
        assertThat(commits(1000, 5, 150)).isLessThan(50);
    }

    @Test
    void aBurstSharesCommitsAlsoWhereItsSendersClockIsAhead() {
        senderAhead = 120_000;

        assertThat(commits(1000, 5, 150)).isLessThan(50);
    }

    /** How many commits are asked for, where no record is read while one is under way. */
    private long commits(int records, long millisApart, long commitMillis) {
        return IntStream.range(0, records)
                .filter(i -> {
                    now = Math.max(now, i * millisApart);
                    boolean commits = policy.commitsAtOnce(i * millisApart + senderAhead);
                    now += commits ? commitMillis : 0;
                    return commits;
                })
                .count();
    }
}
