package dev.stoker.sandbox.kubelet;

import dev.stoker.sandbox.process.LogTail;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.function.BooleanSupplier;

/** Sends a log to one reader, a block at a time and no faster than it reads. */
final class LogStream {
    private static final int BLOCK = 64 * 1024;
    private static final long POLL_MILLIS = 100;

    private final Vertx vertx;
    private final RandomAccessFile file;
    private final BooleanSupplier follow;
    private final HttpServerResponse response;
    private final boolean timestamps;
    private long remaining;
    private boolean atLineStart = true;

    private LogStream(
            Vertx vertx, RandomAccessFile file, BooleanSupplier follow, HttpServerRequest request, long limit) {
        this.vertx = vertx;
        this.file = file;
        this.follow = follow;
        this.response = request.response();
        this.timestamps = Boolean.parseBoolean(request.getParam("timestamps"));
        this.remaining = limit;
    }

    static void start(Vertx vertx, ContainerLog log, HttpServerRequest request) throws IOException {
        long tail = Long.parseLong(request.getParam("tailLines", "-1"));
        long limit = Long.parseLong(request.getParam("limitBytes", Long.toString(Long.MAX_VALUE)));
        boolean follow = Boolean.parseBoolean(request.getParam("follow"));
        RandomAccessFile file = new RandomAccessFile(log.file().toFile(), "r");
        long end = file.length();
        long start = tail < 0 ? 0 : LogTail.offset(file, end, tail);
        file.seek(start);
        request.response()
                .setChunked(true)
                .putHeader("Content-Type", "text/plain")
                .write("");
        if (follow) {
            new LogStream(vertx, file, log.running(), request, limit).pump();
        } else {
            new LogStream(vertx, file, () -> false, request, Math.min(limit, end - start)).pump();
        }
    }

    private void pump() {
        try {
            // Asked before the read: what the container wrote last is then never missed.
            boolean mayGrow = follow.getAsBoolean();
            int size = (int) Math.min(Math.min(BLOCK, remaining), file.length() - file.getFilePointer());
            if (response.closed()) {
                file.close();
            } else if (size > 0) {
                byte[] block = new byte[size];
                file.readFully(block);
                remaining -= size;
                response.write(timestamps ? stamped(block) : Buffer.buffer(block))
                        .onComplete(sent -> vertx.runOnContext(next -> pump()));
            } else if (mayGrow && remaining > 0) {
                vertx.setTimer(POLL_MILLIS, timer -> pump());
            } else {
                file.close();
                response.end();
            }
        } catch (IOException e) {
            response.reset();
            throw new UncheckedIOException(e);
        }
    }

    /**
     * The file keeps no times, so a line gets the time at which it is sent. Airflow takes a line without one for the
     * rest of the line before, and would show nothing until the container ends.
     */
    private Buffer stamped(byte[] block) {
        String stamp = Instant.now() + " ";
        Buffer lines = Buffer.buffer(block.length);
        for (byte next : block) {
            if (atLineStart) {
                lines.appendString(stamp);
            }
            lines.appendByte(next);
            atLineStart = next == '\n';
        }
        return lines;
    }
}
