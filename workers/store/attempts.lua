-- What workers do to the store. Each function is one atomic step, and answers {verdict, ...}.

local MAX_DEATHS = 3

-- The fence: a step is taken only for the solve's current attempt, and never for a deleted solve.
local function current(id, attempt)
  local solve = load(id)
  return solve and solve.open and not solve.newer and solve.attempt == attempt and solve
end

local function with_running(id, attempt, step)
  local solve = current(id, attempt)
  if not solve or solve.status ~= 'running' then return { 'stale' } end
  return step(solve) or { 'ok' }
end

local function claim(id, attempt, worker, bell, lease)
  local solve, time = current(id, attempt), now()
  -- Running under the same bell: this call is repeated after its answer was lost.
  if solve and solve.status == 'running' and solve.bell ~= bell then return { 'stale' } end
  redis.call('LREM', TAKEN, 1, ticket(id, attempt))
  if not solve then
    redis.call('DEL', JOB_PREFIX .. ticket(id, attempt))
    return { 'stale' }
  end
  local kept = fields(id, 'created_at', 'time_limit', 'spent')
  if redis.call('HSETNX', record(id), 'started_at', time) == 1 then
    observe('wait_seconds', (time - kept.created_at) / 1000)
  end
  put(id, 'worker', worker, 'bell', bell, 'renewed_at', time)
  set_status(solve, 'running')
  redis.call('ZREM', QUEUED, id)
  redis.call('ZADD', LEASES, time + lease, id)
  return { 'ok', kept.time_limit, kept.spent }
end

local function inputs(id, attempt)
  return with_running(id, attempt, function()
    return { 'ok', unpack(redis.call('HMGET', record(id), 'request', 'limits', 'summary', 'schedule')) }
  end)
end

-- The next attempt's clock starts where this one's was last seen.
local function count_time_spent(id)
  local kept, time = fields(id, 'spent', 'renewed_at'), now()
  put(id, 'spent', kept.spent + math.max(0, time - kept.renewed_at), 'renewed_at', time)
end

local function renew(id, attempt, lease)
  return with_running(id, attempt, function(solve)
    count_time_spent(id)
    redis.call('ZADD', LEASES, now() + lease, id)
    return { solve.stop and 'stop' or 'ok' }
  end)
end

local function save(id, attempt, final, outcome, gap, summary, schedule)
  return with_running(id, attempt, function(solve)
    count_time_spent(id)
    put(id, 'outcome', outcome, 'gap', gap, 'summary', summary)
    if schedule ~= '' then put(id, 'schedule', schedule) end
    if final == '1' then conclude(solve, 'succeeded') end
  end)
end

local function give_up(id, attempt, reason)
  return with_running(id, attempt, function(solve) cut_short(solve, reason) end)
end

-- Ends an attempt that has no result. `cause` is 'returned', 'died' or 'overdue'; `...` is the next RQ job.
local function release(id, attempt, cause, ...)
  local solve = current(id, attempt)
  if not solve then return { 'stale' } end
  if cause == 'overdue' and tonumber(redis.call('ZSCORE', LEASES, id) or math.huge) > now() then
    return { 'stale' }
  end
  local died = solve.status == 'running' and cause ~= 'returned'
  local deaths = redis.call('HINCRBY', record(id), 'deaths', died and 1 or 0)
  ring(solve)
  if solve.stop or deaths >= MAX_DEATHS then
    cut_short(solve, solve.stop and 'stopped' or 'worker_lost')
    return { 'ended' }
  end
  count('retries:' .. cause)
  withdraw(solve)
  enqueue(solve, 'LPUSH', ...)
  return { 'requeued' }
end

-- A worker may die between taking a job off the queue and claiming it. A lease gives a live one time to claim.
local function lease_unqueued(until_time)
  if redis.call('ZCARD', QUEUED) <= redis.call('LLEN', QUEUE) then return end
  local waiting = {}
  for _, job in ipairs(redis.call('LRANGE', QUEUE, 0, -1)) do waiting[string.match(job, '^%w*')] = true end
  for _, id in ipairs(redis.call('ZRANGE', QUEUED, 0, -1)) do
    if not waiting[id] then redis.call('ZADD', LEASES, 'NX', until_time, id) end
  end
end

-- Says that the worker lives, and answers with the id and attempt of each solve whose lease has run out.
local function sweep(worker, lease, restarted)
  local time = now()
  redis.call('ZADD', WORKERS, time + lease, worker)
  redis.call('ZREMRANGEBYSCORE', WORKERS, 0, time)
  -- After a silence Redis itself may have been away, so living workers get time to renew.
  local silent = time - (redis.call('SET', SWEPT_AT, time, 'GET') or 0) > lease / 2
  if silent or restarted == '1' then
    for _, id in ipairs(redis.call('ZRANGE', LEASES, 0, -1)) do
      if silent then redis.call('ZADD', LEASES, 'GT', time + lease / 2, id) end
      if restarted == '1' and fields(id, 'worker').worker == worker then redis.call('ZADD', LEASES, 0, id) end
    end
  end
  lease_unqueued(time + lease)
  unlist_expired()

  local answer = { 'ok' }
  for _, id in ipairs(redis.call('ZRANGE', LEASES, 0, time, 'BYSCORE')) do
    local solve = load(id)
    if solve then
      table.insert(answer, { id, solve.attempt })
    else -- removed behind the store's back
      redis.call('ZREM', LEASES, id)
      redis.call('ZREM', QUEUED, id)
    end
  end
  return answer
end

local function leave(worker)
  redis.call('ZREM', WORKERS, worker)
  return { 'ok' }
end
