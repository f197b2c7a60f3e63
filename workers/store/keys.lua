-- Every key of the store, and the steps that keep those keys consistent with each other.
-- Times are milliseconds on Redis's clock, so hosts need not agree on the time.

local FORMAT = 1

local QUEUED = 'pitstop:queued' -- ids, by age
local LEASES = 'pitstop:leases' -- ids, by when they are given to another worker
local EXPIRIES = 'pitstop:expiries' -- "owner status id", by when the record expires
local WORKERS = 'pitstop:workers' -- names, by when they count as gone
local METRICS = 'pitstop:metrics'
local SWEPT_AT = 'pitstop:swept_at'

local function record(id) return 'pitstop:solve:' .. id end
local function listing(owner, status) return 'pitstop:list:' .. owner .. ':' .. status end
local function idempotency(owner, key) return 'pitstop:idempotency:' .. owner .. ':' .. key end

-- DONE_CHANNEL and RQ's own names (QUEUE, TAKEN, JOB_PREFIX) are prepended by scripts.py.
local function ticket(id, attempt) return id .. '-' .. attempt end

local function microseconds()
  local time = redis.call('TIME')
  return time[1] * 1000000 + time[2]
end

local function now() return math.floor(microseconds() / 1000) end

local function fields(id, ...)
  local names, found = { ... }, { id = id }
  for index, value in ipairs(redis.call('HMGET', record(id), ...)) do
    found[names[index]] = value or nil
  end
  return found
end

-- What every change needs to know of a solve; nil if there is none.
local function load(id)
  local solve = fields(id, 'format', 'owner', 'status', 'sequence', 'attempt', 'stop', 'bell', 'idempotency')
  if not solve.format then return nil end
  solve.newer = tonumber(solve.format) > FORMAT
  solve.open = solve.status == 'queued' or solve.status == 'running'
  return solve
end

local function put(id, ...) redis.call('HSET', record(id), ...) end

local function count(name) redis.call('HINCRBY', METRICS, name, 1) end

local BUCKETS = {
  wait_seconds = { 0.01, 0.05, 0.25, 1, 5, 15, 60, 300, 1800 },
  solve_seconds = { 0.05, 0.25, 1, 5, 15, 60, 300, 1800, 7200 },
  gap = { 0, 0.0001, 0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25 },
}

local function observe(name, value)
  for _, bound in ipairs(BUCKETS[name]) do
    if value <= bound then count(name .. ':' .. bound) end
  end
  count(name .. ':+Inf')
  redis.call('HINCRBYFLOAT', METRICS, name .. ':sum', string.format('%.9f', value))
end

local function set_status(solve, status)
  if solve.status then redis.call('ZREM', listing(solve.owner, solve.status), solve.id) end
  redis.call('ZADD', listing(solve.owner, status), solve.sequence, solve.id)
  put(solve.id, 'status', status)
  solve.status = status
end

-- Queues the next attempt. `...` is the RQ job's hash.
local function enqueue(solve, push, ...)
  local job = ticket(solve.id, redis.call('HINCRBY', record(solve.id), 'attempt', 1))
  redis.call('HSET', JOB_PREFIX .. job, ...)
  redis.call(push, QUEUE, job)
  redis.call('ZADD', QUEUED, solve.sequence, solve.id)
  set_status(solve, 'queued')
end

-- Takes the current attempt off the queue and ends its lease.
local function withdraw(solve)
  local job = ticket(solve.id, solve.attempt)
  if redis.call('ZREM', QUEUED, solve.id) == 1 then redis.call('LREM', QUEUE, 1, job) end
  redis.call('LREM', TAKEN, 1, job)
  redis.call('ZREM', LEASES, solve.id)
  redis.call('EXPIRE', JOB_PREFIX .. job, 60) -- RQ deletes it sooner, unless its worker is dead
end

-- Makes the worker ask for its orders now rather than at its next heartbeat.
local function ring(solve)
  if solve.status == 'running' then redis.call('PUBLISH', solve.bell, solve.id) end
end

local function conclude(solve, status)
  local kept, time = fields(solve.id, 'retention', 'started_at', 'outcome', 'gap'), now()
  local expires_at = time + kept.retention
  withdraw(solve)
  set_status(solve, status)
  put(solve.id, 'finished_at', time, 'expires_at', expires_at)
  redis.call('ZADD', EXPIRIES, expires_at, solve.owner .. ' ' .. status .. ' ' .. solve.id)
  count('finished:' .. (status == 'succeeded' and kept.outcome or status))
  if kept.started_at then observe('solve_seconds', (time - kept.started_at) / 1000) end
  if tonumber(kept.gap or '') then observe('gap', tonumber(kept.gap)) end
  redis.call('PEXPIREAT', record(solve.id), expires_at)
  if solve.idempotency then redis.call('PEXPIREAT', solve.idempotency, expires_at) end
  redis.call('PUBLISH', DONE_CHANNEL, solve.id)
end

-- Ends a solve whose search did not end, with whatever it has stored.
local function cut_short(solve, reason)
  local function has(field) return redis.call('HEXISTS', record(solve.id), field) == 1 end
  put(solve.id, 'cut_short', reason)
  if reason == 'stopped' then return conclude(solve, has('summary') and 'succeeded' or 'cancelled') end
  conclude(solve, reason ~= 'internal_error' and has('schedule') and 'succeeded' or 'failed')
end

local function unlist(owner, status, id)
  redis.call('ZREM', listing(owner, status), id)
  redis.call('ZREM', listing(owner, 'all'), id)
  redis.call('ZREM', EXPIRIES, owner .. ' ' .. status .. ' ' .. id)
end

-- Redis expires the records; their entries in the listings go here.
local function unlist_expired()
  for _, entry in ipairs(redis.call('ZRANGE', EXPIRIES, 0, now() - 1, 'BYSCORE', 'LIMIT', 0, 1000)) do
    unlist(string.match(entry, '(%S+) (%S+) (%S+)'))
  end
end
